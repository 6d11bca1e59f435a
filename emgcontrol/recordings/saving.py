"""Writes our CSV, format 1: `time,ch1,…,chN,label`, with the time in seconds."""

import os
from pathlib import Path
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.core.errors import UserError
from emgcontrol.core.storage import atomic_write
from emgcontrol.recordings.limits import MAX_LABEL
from emgcontrol.recordings.recording import Recording
from emgcontrol.recordings.spreadsheet import spreadsheet_safe

ROWS_AT_ONCE = 20_000


def save_recording(path: str | Path, recording: Recording) -> None:
    """Write the whole recording, or else leave the file as it was."""
    unlabelled = [(None, 0, len(recording))]
    with atomic_write(Path(path)) as file:
        file.write(_header(recording.channels, labelled=recording.labels is not None))
        for label, start, stop in recording.runs() or unlabelled:
            for first in range(start, stop, ROWS_AT_ONCE):
                samples = recording.samples[first : min(first + ROWS_AT_ONCE, stop)]
                file.write(_rows(samples, first, recording.rate, label))


class CsvWriter:
    """Saves a signal as it comes, so that a crash loses nothing but the last moment.

    The first samples replace any file at `path`; with none, it stays as it was. The file has a
    label column if those first samples come with a label ("" for unknown).
    """

    def __init__(self, path: str | Path, rate: float, channels: int) -> None:
        self.path, self.rate, self.channels = Path(path), rate, channels
        self.count = 0  # samples written
        self._labelled = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self.count:
            self._append(b"", sync=True)

    def write(self, samples: Floats, label: str | None = None) -> None:
        """Add `samples` (k, channels), all with one label."""
        if not len(samples):
            return
        if samples.shape[1:] != (self.channels,):
            raise ValueError(f"Samples of shape {samples.shape} for {self.channels} channels")
        if not self.count:
            self._labelled = label is not None
            with atomic_write(self.path) as file:
                file.write(_header(self.channels, self._labelled))
                file.write(_rows(samples, 0, self.rate, label))
        elif label and not self._labelled:
            raise ValueError("A label needs a label column: give the first samples one too")
        else:
            label = (label or "") if self._labelled else None
            self._append(_rows(samples, self.count, self.rate, label))
        self.count += len(samples)

    def _append(self, rows: bytes, *, sync: bool = False) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(rows)
                if sync:
                    os.fsync(file.fileno())
        except OSError as error:
            raise UserError(
                f"Cannot write {self.path}: {error.strerror}. It keeps the first "
                f"{self.count / self.rate:.1f} s. Make room there, or choose another place."
            ) from error


def _header(channels: int, labelled: bool) -> bytes:
    names = ["time", *(f"ch{number + 1}" for number in range(channels)), *["label"] * labelled]
    return f"{','.join(names)}\n".encode()


def _rows(samples: Floats, first: int, rate: float, label: str | None) -> bytes:
    """Lines for `samples` (k, channels). Every value reads back to the last bit."""
    # As few decimals as hold every stamp exactly, or else enough to give the rate back.
    decimals = next((places for places in range(3, 9) if 10**places % rate == 0), 9)
    whole = bool(np.all((np.abs(samples) < 2**53) & (samples == np.trunc(samples))))
    end = "\n" if label is None else f",{_cell(label)}\n"
    return "".join(
        f"{index / rate:.{decimals}f},{','.join(map(repr, row))}{end}"
        for index, row in enumerate(samples.astype(np.int64 if whole else float).tolist(), first)
    ).encode()


def _cell(label: str) -> str:
    if len(label) > MAX_LABEL or "\n" in label or "\r" in label:
        raise UserError(
            f"Cannot save the label {label[:40]!r}. Use one line of up to {MAX_LABEL} characters."
        )
    cell = spreadsheet_safe(label)
    # Semicolons and tabs too: in some countries a spreadsheet starts a new cell at them.
    return '"' + cell.replace('"', '""') + '"' if set(cell) & set(',;\t"') else cell
