"""What each person does and keeps: their takes, models, training plans and target tests."""
