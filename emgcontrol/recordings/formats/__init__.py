"""The readers of other programs' files. Each gives tables, and imports its library when run."""
