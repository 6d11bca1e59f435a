"""Votes: from a score per class at each step to the one gesture that is being made."""
