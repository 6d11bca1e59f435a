"""Text tables whose header shows which program wrote them."""

import json
import re
from collections.abc import Sequence

import numpy as np

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import REST, UNMARKED
from emgcontrol.recordings.names import role_of, words_of
from emgcontrol.recordings.table import OUR_FORMAT, Column, Role, Table

UCI_NAMES = {"time", *(f"channel {number}" for number in range(1, 9)), "class"}
UCI_CLASSES = (UNMARKED, REST, "fist", "flexion", "extension", "radial", "ulnar", "palm")
PUTEMG_CLASSES = {
    **{"-1": UNMARKED, "0": REST, "1": "fist", "2": "flexion", "3": "extension"},
    **{"6": "pinch_index", "7": "pinch_middle", "8": "pinch_ring", "9": "pinch_little"},
}
_STATED_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|^\W*(?:rate|fs))\W*?(?:(k?)hz)?[^\w-]*"
    r"([1-9]\d{0,2}(?:,000)|\d+(?:[.,]\d+)?) ?(k?)",
    re.IGNORECASE,
)


def recognise(table: Table) -> Table:
    """Fill in what the format of a text table says about it."""
    above = "\n".join(table.preamble)
    header = ",".join(words_of(column.name) for column in table.columns)
    table.rate = _stated_rate(table.preamble)
    if "opensignals text file format" in above.casefold():
        _opensignals(table)
    elif re.search(r"%\s*OpenBCI", above, re.IGNORECASE):
        _openbci(table, above)
    elif "traj gt" in header.split(","):
        _putemg(table)
    elif set(header.split(",")) >= UCI_NAMES:
        _uci(table)
    elif re.fullmatch(r"timestamp(,emg \d){8}(,\w+)?", header):
        table.format, table.usual_rate = "Myo capture", 200.0
    elif re.fullmatch(r"time(,ch \d+)+(,label)?", header):
        table.format = OUR_FORMAT
    return table


def _stated_rate(lines: list[str]) -> float | None:
    for line in lines:
        if match := _STATED_RATE.search(line[:200]):
            number = float(re.sub(",(?=000$)", "", match[2]).replace(",", "."))
            return number * (1000 if match[1] or match[3] else 1) or None
    return None


def _opensignals(table: Table) -> None:
    table.format = "OpenSignals"
    names: list[str] = []
    roles: list[Role] = []
    sensors: list[str] = []
    try:
        line = next(line for line in table.preamble if "{" in line)
        text = line[line.index("{") : line.rindex("}") + 1]
        devices = json.loads(text.replace('""', '"') if line.startswith('"') else text).values()
        for device in sorted(devices, key=lambda each: each.get("position", 0)):
            table.rate = float(device["sampling rate"])
            inputs = [str(sensor).upper() for sensor in device["sensor"]]
            digital = len(device["column"]) - len(inputs)
            names += map(str, device["column"])
            sensors += [""] * digital + inputs
    except (
        StopIteration,
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
    ) as error:
        raise UserError("Its OpenSignals header is damaged. Export it again.") from error
    if not len(names) == len(sensors) == len(table.columns):
        raise UserError(
            f"Its header lists {len(names)} columns, but its rows have {len(table.columns)}. "
            "Export it again."
        )
    # An input that nobody named is RAW. It counts only where none is named EMG.
    wanted = next((kind for kind in ("EMG", "RAW") if any(kind in each for each in sensors)), "")
    if not wanted:
        table.notes.append("Its header marks no input as EMG, so all are read. See --columns.")
    for name, sensor in zip(names, sensors, strict=True):
        other: Role = "index" if name == "nSeq" else "unused"
        roles.append("channel" if sensor and wanted in sensor else other)
    _describe(table.columns, names, roles)


def _openbci(table: Table, above: str) -> None:
    table.format = "OpenBCI"
    if any(
        role_of(column.name) == "channel" and "=" not in column.name for column in table.columns
    ):
        for column in table.columns:
            column.role = column.role or role_of(column.name) or "unused"
        return
    # Older files name no columns: an index, the channels, three of motion, and then the times.
    times = [column for column in table.columns[1:] if column.role or column.values[0] > 1e11]
    numbers = [column for column in table.columns[1:] if column not in times]
    stated = re.search(r"number of channels\s*=\s*(\d{1,4})", above, re.IGNORECASE)
    fitting = [size for size in (4, 8, 16) if size <= len(numbers)]
    count = int(stated[1]) if stated else max(fitting, default=len(numbers))
    if count > len(numbers):
        raise UserError(
            f"Its header lists {count} channels, but its rows are shorter. Export it again."
        )
    _describe(table.columns[:1], ["Sample Index"], ["index"])
    for at, column in enumerate(numbers):
        column.name, column.role = (f"EXG {at}", "channel") if at < count else ("Aux", "unused")
    _describe(times, ["Timestamp"] * len(times), ["time"] * len(times))


def _putemg(table: Table) -> None:
    table.format, table.usual_rate, table.label_names = "putEMG", 5120.0, PUTEMG_CLASSES
    for column in table.columns:
        words = words_of(column.name)
        if words == "traj gt":
            column.role = "label"
        elif words not in ("", "unnamed 0", "time") and not words.startswith("emg"):
            column.role = "unused"


def _uci(table: Table) -> None:
    classes = next(column for column in table.columns if words_of(column.name) == "class")
    if all(re.fullmatch(r"[0-7]([.,]0*)?|", word) for word in classes.words or ()):
        table.format, classes.role = "UCI gestures", "label"
        table.label_names = {str(number): name for number, name in enumerate(UCI_CLASSES)}
        time = next(column for column in table.columns if words_of(column.name) == "time")
        if time.words is None and 0.5 < np.median(np.diff(time.values[:100], prepend=0)) < 50:
            time.unit = time.unit or "ms"


def _describe(columns: list[Column], names: Sequence[str], roles: Sequence[Role]) -> None:
    for column, name, role in zip(columns, names, roles, strict=True):
        column.name, column.role = name, role
