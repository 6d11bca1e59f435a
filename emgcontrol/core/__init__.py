"""Types and small services that every stage shares. Imports nothing else of ours."""
