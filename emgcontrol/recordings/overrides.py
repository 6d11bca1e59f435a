"""What a user can say about a file, where its content does not tell or misleads."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """One field for each flag. A column is given by its name, or by its number from 1."""

    rate: float | None = None  # samples a second
    channels: Sequence[int] | None = None  # which of the file's channels to keep, from 1
    columns: str | None = None  # the columns that are channels: "2-9" or "A1,A3"
    time_column: str | int | None = None  # or "none"
    time_unit: str | None = None  # "s", "ms", "us" or "ns"
    label_column: str | int | None = None  # or "none"
    label_names: str | None = None  # "0=rest,2=fist"
    label: str | None = None  # the gesture of a whole file that has no labels
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
