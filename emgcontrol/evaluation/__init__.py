"""How well a recipe does on signal that it did not train on, as figures and as a report."""
