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
PLAIN_CLASSES = (4, *range(6, 16))  # text, and numbers of each width
COMPLEX = 0x800
VALUE_TYPES = (*range(1, 8), 9, 12, 13, 16, 17, 18)
NINAPRO_LABELS = ("restimulus", "stimulus")


def read_matlab(file: IO[bytes], packed: int, overrides: Overrides) -> list[Table]:
    from scipy.io import loadmat, whosmat

    plain, names = _survey(file, packed), []
    for is_plain, (name, shape, kind) in zip(plain, whosmat(file), strict=True):
        if is_plain and not name.startswith("__"):
            check_shape(math.prod(shape), 1)
            names.append(name)
        elif is_essential(name) and not overrides.label_column:
            raise UserError(f"'{name}' is a {kind}. Save it as a plain matrix of numbers or text.")
    loaded = loadmat(file, variable_names=names)
    arrays: Arrays = {name: loaded[name] for name in names}
    if "emg" in arrays and any(name in arrays for name in NINAPRO_LABELS):
        return [_ninapro(arrays, overrides)]
    return tables_of(arrays, "MATLAB", overrides)


def _survey(file: IO[bytes], packed: int) -> list[bool]:
    """Whether each variable is a plain matrix. Sizes are counted, since a file's claims may lie."""
    order = "<" if file.read(HEADER_BYTES).endswith(b"IM") else ">"
    unpacked, plain = 0, []
    while len(tag := file.read(8)) == 8:
        kind, left = struct.unpack(f"{order}II", tag)
        stream = zlib.decompressobj() if kind == COMPRESSED else None
        head = b"" if stream else tag
        while left:
            if not (data := file.read(min(left, 4096))):
                raise EOFError("it is cut short")
            left -= len(data)
            data = stream.decompress(data) if stream else data
            head += data[: 1024 - len(head)]
            unpacked += len(data)
            check_packing(unpacked, packed)
        plain.append(_is_plain(head, order))
    file.seek(0)
    return plain


def _is_plain(head: bytes, order: str) -> bool:
    """scipy crashes the whole process at a type of value that does not exist, so look first."""
    (flags,) = struct.unpack_from(f"{order}I", head, 16)
    if flags & 0xFF not in PLAIN_CLASSES or flags & COMPLEX:
        return False
    at = 24
    for _ in ("dimensions", "name"):
        kind, size = struct.unpack_from(f"{order}II", head, at)
        at += 8 if kind >> 16 else 8 + -(-size // 8) * 8  # a small element lies within its tag
    if struct.unpack_from(f"{order}I", head, at)[0] & 0xFFFF not in VALUE_TYPES:
        raise ValueError("a matrix has values of no known type")
    return True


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
