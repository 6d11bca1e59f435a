"""MATLAB's .mat up to version 7, and what NinaPro keeps in it."""

import math
import struct
import zlib
from typing import IO

import numpy as np

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import REST
from emgcontrol.recordings.formats.arrays import Arrays, is_essential, tables_of
from emgcontrol.recordings.limits import check_packing, check_shape
from emgcontrol.recordings.overrides import Overrides
from emgcontrol.recordings.table import Table

HEADER_BYTES = 128
COMPRESSED = 15  # the type of an element that is a zlib stream
PLAIN_CLASSES = ("double", "single", "int", "uint", "logical", "char")
NINAPRO_LABELS = ("restimulus", "stimulus")


def read_matlab(file: IO[bytes], packed: int, overrides: Overrides) -> list[Table]:
    from scipy.io import loadmat, whosmat

    _check_unpacked_size(file, packed)
    names = []
    for name, shape, kind in whosmat(file):
        if kind.startswith(PLAIN_CLASSES):
            check_shape(math.prod(shape), 1)
            names.append(name)
        elif is_essential(name) and not overrides.label_column:
            raise UserError(f"'{name}' is a {kind}. Save it as a plain matrix of numbers or text.")
    loaded = loadmat(file, variable_names=names)
    arrays: Arrays = {name: loaded[name] for name in names}
    if "emg" in arrays and any(name in arrays for name in NINAPRO_LABELS):
        return [_ninapro(arrays, overrides)]
    return tables_of(arrays, "MATLAB", overrides)


def _check_unpacked_size(file: IO[bytes], packed: int) -> None:
    """Unpack and discard, since the sizes that a file claims need not be true."""
    order = "<" if file.read(HEADER_BYTES).endswith(b"IM") else ">"
    unpacked = 0
    while len(tag := file.read(8)) == 8:
        kind, left = struct.unpack(f"{order}II", tag)
        stream = zlib.decompressobj() if kind == COMPRESSED else None
        while left:
            if not (data := file.read(min(left, 4096))):
                raise EOFError("it is cut short")
            left -= len(data)
            unpacked += len(stream.decompress(data) if stream else data)
            check_packing(unpacked, packed)
    file.seek(0)


def _ninapro(arrays: Arrays, overrides: Overrides) -> Table:
    # In some of its files the labels end a sample or so before the signal does.
    longest = len(arrays["emg"])
    near = [name for name, array in arrays.items() if abs(len(array) - longest) <= longest // 1000]
    rows = min(len(arrays[name]) for name in near if name in ("emg", *NINAPRO_LABELS))
    (table,) = tables_of(
        arrays | {name: arrays[name][:rows] for name in near}, "NinaPro", overrides
    )
    if rows < longest:
        table.notes.append(f"The labels end early, so the last {longest - rows} rows are left out.")
    for column in table.columns:
        if not column.name.startswith(("emg", *NINAPRO_LABELS)):
            column.role = "unused"
    table.label_names = {"0": REST}
    if "exercise" in arrays and arrays["exercise"].dtype.kind in "iuf":
        # Each exercise of the first database counts its gestures from 1 again.
        exercise = int(arrays["exercise"].flat[0])
        table.label_names |= {str(number): f"e{exercise}_{number:02}" for number in range(1, 100)}
    channels = arrays["emg"].shape[-1]
    if not (table.rate or overrides.rate) and channels in (10, 12):
        envelope = channels == 10 and np.min(arrays["emg"]) >= 0
        table.rate = 100.0 if envelope else 2000.0
        table.notes.append(
            f"It states no rate. NinaPro records such signal at {table.rate:g} Hz; "
            "if this is at another, give --rate."
        )
    return table
