"""Joins source, engine, mapper and output, and owns the loop and the shutdown."""
