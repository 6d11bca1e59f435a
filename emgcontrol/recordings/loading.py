"""From a path to recordings."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from emgcontrol.core.errors import UserError
from emgcontrol.recordings.overrides import Overrides
from emgcontrol.recordings.recording import Recording
from emgcontrol.recordings.spreadsheet import from_spreadsheet


def load_recording(path: str | Path, **overrides: Any) -> Recording:
    """The recording in a file. The keywords are the fields of `Overrides`."""
    given = Overrides(**overrides)
    try:
        with Path(path).open(newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file)
        labelled = header[-1] == "label"
        numbers = np.array([row[: len(header) - labelled] for row in rows], dtype=float)
        rate = given.rate or round((len(rows) - 1) / (numbers[-1, 0] - numbers[0, 0]), 3)
    except (OSError, ValueError, IndexError) as error:
        raise UserError(f"Cannot read {path}: {error}. Give a CSV from `record`.") from error
    labels = np.array([from_spreadsheet(row[-1]) for row in rows]) if labelled else None
    samples = numbers[:, list(given.channels)] if given.channels else numbers[:, 1:]
    return Recording(samples, rate, labels, str(path))


def load_recordings(path: str | Path, **overrides: Any) -> list[Recording]:
    """Every recording at a path."""
    return [load_recording(path, **overrides)]
