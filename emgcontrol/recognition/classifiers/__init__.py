"""Classifiers. Libraries fit them; each keeps plain arrays and runs from those alone."""
