"""Text that a spreadsheet must not run as a formula."""

import re

# Apostrophes in front count too, so that text which looks protected already also comes back whole.
_FORMULA = re.compile(r"'*[=+\-@\s]")


def spreadsheet_safe(text: str) -> str:
    """`text` for a cell of a CSV file: an apostrophe in front keeps `=1+1` as text."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_spreadsheet(cell: str) -> str:
    """The inverse of `spreadsheet_safe`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
