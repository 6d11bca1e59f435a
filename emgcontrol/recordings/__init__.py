"""Recorded signal, and the files that it comes in."""
