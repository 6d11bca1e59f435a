"""numpy's .npz and .npy. Arrays of Python objects are pickles, and are never opened."""

import math
from typing import IO, Any
from zipfile import ZipFile

from numpy.lib import format as npy
from numpy.typing import NDArray

from emgcontrol.core.errors import UserError
from emgcontrol.recordings.formats.arrays import Arrays, is_essential, tables_of
from emgcontrol.recordings.limits import check_shape
from emgcontrol.recordings.overrides import Overrides
from emgcontrol.recordings.table import Table

_PICKLED = "holds Python objects, and opening those could run code"


def read_npz(archive: ZipFile, overrides: Overrides) -> list[Table]:
    arrays: Arrays = {}
    notes = []
    for member in archive.infolist():
        name = member.filename.removesuffix(".npy")
        with archive.open(member) as file:
            array = _array(file, member.file_size)
        if array is not None:
            arrays[name] = array
        elif is_essential(name.partition("/")[0]):
            raise UserError(f"'{name}' {_PICKLED}. Save it as plain numbers or strings.")
        else:
            notes.append(f"'{name}' is left out: it {_PICKLED}.")
    if notes and not arrays:
        raise UserError(f"It {_PICKLED}. Save it as plain numbers or strings.")
    tables = tables_of(arrays, "numpy .npz", overrides)
    tables[0].notes += notes
    return tables


def read_npy(file: IO[bytes], size: int, overrides: Overrides) -> list[Table]:
    if (array := _array(file, size)) is None:
        raise UserError(f"It {_PICKLED}. Save it as plain numbers.")
    return tables_of({"data": array}, "numpy .npy", overrides)


def _array(file: IO[bytes], size: int) -> NDArray[Any] | None:
    """None for a pickle. The header is checked first, since numpy sets aside what it claims."""
    first = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        return None
    check_shape(math.prod(shape), 1)
    if math.prod(shape) * max(1, dtype.itemsize) > size:
        raise EOFError("an array is cut short")
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)
