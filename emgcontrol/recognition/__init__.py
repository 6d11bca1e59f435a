"""From samples to gesture events: recipes, training, models and the engine."""
