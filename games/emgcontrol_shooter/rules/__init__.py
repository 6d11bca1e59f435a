"""The rules: a seeded, fixed-step simulation with no clock, file, picture or sound."""
