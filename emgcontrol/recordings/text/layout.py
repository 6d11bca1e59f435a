"""How a text table is laid out, judged from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass

from emgcontrol.core.errors import UserError
from emgcontrol.recordings.limits import check_shape
from emgcontrol.recordings.names import role_of, unit_of
from emgcontrol.recordings.table import counted
from emgcontrol.recordings.text.cells import (
    SPACES,
    Kind,
    NumberStyle,
    could_be_grouped,
    kind_of,
    split,
)

DELIMITERS = ("\t", ";", ",", "|", SPACES)  # of two that fit equally well, the earlier wins
HEAD_LINES = 600
COMMENTS = ("#", "%", "//", "```")
Rows = list[list[str]]


@dataclass(frozen=True)
class Layout:
    delimiter: str
    style: NumberStyle
    start: int  # the first line of data, from 0
    names: list[str]  # one for each column; "" with no header
    kinds: list[Kind]
    least: int  # the cells that a whole line must have: those after may be left out


def find_layout(lines: list[str], decimal: str | None) -> Layout:
    lines = lines[:HEAD_LINES]
    delimiter = _delimiter(lines, decimal)
    rows = [[] if is_comment(line) else split(line, delimiter) for line in lines]
    widths = Counter(len(row) for row in rows if _values(row) and role_of(row[0]) is None)
    if not widths:
        widths = Counter(len(row) for row in rows if _values(row))
    if not widths:
        raise UserError(
            "It has no rows of numbers. Give a recording with one line for each sample."
            if any(map(str.strip, lines))
            else "It is empty. Record it again, or give another file."
        )
    width = max(widths, key=lambda each: (widths[each], each))
    check_shape(0, width)
    body = [row for row in rows if len(row) == width and _values(row)]
    kinds = [_column_kind(column) for column in zip(*body, strict=True)]
    first = next((at for at, row in enumerate(rows) if _fits(row, kinds)), rows.index(body[0]))
    if _is_numbered_header(rows[first], rows[first + 1 : first + 2]):
        names, start = rows[first], first + 1
    else:
        names, start = _header(lines[:first], delimiter, width, body[0])
    while start < first and not _mostly_values(rows[start]):
        start += 1

    names += [""] * (width - len(names))
    kinds += ["missing"] * (len(names) - width)
    kinds = [_settled_kind(name, kind) for name, kind in zip(names, kinds, strict=True)]
    least = width
    while least > 1 and not names[least - 1] and not any(row[least - 1] for row in body):
        least -= 1
    if role_of(names[least - 1]) == "label" and widths[least - 1] > max(2, len(body) / 10):
        least -= 1  # the label is often left out, and not only in a torn line
    data = [row for row in rows[start:] if len(row) == width]
    numbers = [
        cells
        for cells, kind in zip(zip(*data, strict=True), kinds, strict=False)
        if kind == "number"
    ]
    return Layout(delimiter, _style(numbers, delimiter, decimal), start, names, kinds, least)


def is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith(COMMENTS) and not re.match(r"#([\w/]+[!?]|N/A)", line)


def _values(row: list[str]) -> int:
    return sum(kind_of(cell) in ("number", "date") for cell in row)


def _mostly_values(row: list[str]) -> bool:
    return _values(row) > sum(kind_of(cell) == "text" for cell in row)


def _delimiter(lines: list[str], decimal: str | None) -> str:
    sample = [line for line in lines if line.strip() and not is_comment(line)][-60:]

    def fit(delimiter: str) -> float:
        rows = [split(line, delimiter) for line in sample]
        return sum(_values(row) - len(row) / 10 for row in rows if _values(row))

    best = max(DELIMITERS, key=fit)
    rows = [row for line in sample if _mostly_values(row := split(line, ","))]
    if best != "," or decimal == "." or any('"' in line for line in sample):
        return best
    # Commas may be decimal ones after all: 0,05 and -0,5 are not pairs of whole numbers.
    cells = [cell for row in rows for cell in row if kind_of(cell) == "number"]
    padded = len({len(cell) for cell in cells}) == 1
    cut = any(re.fullmatch(r"0\d+|-0", cell) for cell in cells) and not padded
    if any("." in cell for cell in cells) or not (cut or decimal == ","):
        return best
    if any(len(split(line, ",")) > 2 for line in sample):
        named = {len(split(line, ",")) for line in lines[:1] if not _values(split(line, ","))}
        if decimal is None and rows and len(rows[-1]) in named:
            return best
        raise UserError(
            "Commas seem to part both its columns and its decimals. Save it with semicolons "
            "between the columns, or if these are whole numbers give --decimal point."
        )
    return ";"


def _column_kind(cells: tuple[str, ...]) -> Kind:
    counts = Counter(kind for cell in cells if (kind := kind_of(cell)) != "missing")
    order: tuple[Kind, ...] = ("number", "date", "text")
    return max(order, key=counts.__getitem__) if counts else "missing"


def _settled_kind(name: str, kind: Kind) -> Kind:
    """A column's name counts for more than its first few cells."""
    if role_of(name) == "channel":
        return "number"
    return "text" if role_of(name) == "label" or kind == "missing" else kind


def _fits(row: list[str], kinds: list[Kind]) -> bool:
    return (
        len(row) == len(kinds)
        and _values(row) > 0
        and all(
            kind in ("text", "missing") or kind_of(cell) in (kind, "missing")
            for cell, kind in zip(row, kinds, strict=True)
        )
    )


def _counts_up(row: list[str]) -> bool:
    numbers = [cell for cell in row if kind_of(cell) == "number"]
    first = 1 if numbers[:1] == ["1"] else 0
    return bool(numbers) and numbers == [str(first + at) for at in range(len(numbers))]


def _is_numbered_header(row: list[str], following: Rows) -> bool:
    """Whether a row is `0,1,2,3`, as pandas names columns that have no names."""
    if not following or not _counts_up(row):
        return False
    steps = [int(cell) for cell in following[0] if cell.isdecimal() and len(cell) < 10]
    ramp = len(steps) == len(row) and steps == list(range(steps[0], steps[0] + len(steps)))
    return not row[0] or role_of(row[-1]) == "label" or (_values(row) >= 4 and not ramp)


def _header(lines: list[str], delimiter: str, width: int, data: list[str]) -> tuple[list[str], int]:
    """The columns' names among the lines above the data, and the line after them."""
    filled = max(at for at, cell in enumerate(data) if cell) + 1
    found: list[tuple[int, int, int, list[str]]] = []
    misfit: tuple[int, int] | None = None
    for at, line in enumerate(lines):
        text = line.lstrip("#%/ ") if is_comment(line) and line[1:2] != delimiter else line
        for mark in dict.fromkeys([delimiter, *DELIMITERS]):
            row = split(text if mark != SPACES else text.lstrip("#%"), mark)
            while len(row) > filled and not row[-1]:
                row.pop()
            known = sum(role_of(cell) is not None for cell in row)
            sure = known > len(row) / 2
            named = not _mostly_values(row) or (_counts_up(row) and known > 0)
            if not named or not (sure or (mark == delimiter and (known or text == line))):
                continue
            if len(row) == filled - 1 and sure and role_of(row[0]) and data[0] in ("0", "1"):
                row.insert(0, "index")  # R gives no name to its row numbers
            spare = {role_of(cell) for cell in row[width:]} <= {"label", "unused"}
            if len(row) >= filled and spare and (known or 2 * sum(map(bool, row)) > filled):
                found.append((known, len(set(row)), at, row))
            elif sure and len(row) > 1 and role_of(row[-1]) and not is_comment(line):
                misfit = at, len(row)
    if misfit and not any(known for known, *_ in found):
        raise UserError(
            f"The header on line {misfit[0] + 1} has {counted(misfit[1], 'name')}, but the rows "
            f"have {counted(filled, 'cell')}. Give each column one name."
        )
    if not found:
        return [], 0
    # A row of units, with its many "mV", has fewer different cells than the names above it.
    *_, at, names = max(found, key=lambda each: (each[0] + each[1], each[2]))
    units = split(lines[at + 1], delimiter) if at + 1 < len(lines) else []
    for place, unit in enumerate(units[: len(names)]):
        if role_of(names[place]) == "time" and unit_of(unit):
            names[place] += f" ({unit.strip('()[]')})"
    return names, at + 1


def _style(columns: list[tuple[str, ...]], delimiter: str, decimal: str | None) -> NumberStyle:
    if decimal:
        return NumberStyle(decimal, "," if decimal == "." else ".")
    cells = {cell for column in columns for cell in column if kind_of(cell) == "number"}
    marked = {mark: sorted(cell for cell in cells if mark in cell) for mark in ".,"}
    unsure = [mark for mark in ".," if marked[mark]]
    sure = "".join(m for m in unsure if not all(could_be_grouped(c, m) for c in marked[m]))
    if sure or not unsure:
        return NumberStyle(sure or ".", "".join(mark for mark in unsure if mark not in sure))
    mark = unsure[-1]
    if any(cell.count(mark) > 1 for cell in marked[mark]):
        return NumberStyle("," if mark == "." else ".", mark)
    # Three decimals throughout are decimals. But beside 998, is 1,023 a thousand, or one?
    mixed = any(len({mark in cell for cell in column if cell}) > 1 for column in columns)
    if len(unsure) > 1 or (mixed and (mark == "," or delimiter == ";")):
        raise UserError(
            f"The mark in {marked[mark][0]} may part decimals or thousands. "
            "Give --decimal point or --decimal comma."
        )
    return NumberStyle(mark)
