"""What a user can say about a file, where its content does not tell or misleads."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import gesture_key

UNITS_S = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "days": 86_400.0}
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """One field for each flag. A column is given by its name, or by its number from 1."""

    rate: float | None = None  # samples a second
    channels: Sequence[int] | None = None  # which of the file's channels to keep, from 1
    columns: str | None = None  # the columns that are channels: "2-9" or "A1,A3"
    time_column: str | int | None = None  # or "none"
    time_unit: str | None = None  # one of `UNITS_S`
    label_column: str | int | None = None  # or "none"
    label_names: str | None = None  # "0=rest,2=fist"
    label: str | None = None  # the gesture of a whole file that has no labels
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.rate is not None and not 0 < self.rate < math.inf:
            raise UserError(f"--rate cannot be {self.rate:g}. Give the samples a second.")
        if self.time_unit is not None:
            object.__setattr__(self, "time_unit", self.time_unit.casefold().replace("μ", "u"))
            if self.time_unit not in UNITS_S:
                raise UserError(f"--time-unit cannot be '{self.time_unit}'. Give s, ms, us or ns.")
        if self.decimal is not None and self.decimal_mark is None:
            raise UserError(f"--decimal cannot be '{self.decimal}'. Give point or comma.")
        if self.label_names and not all("=" in pair for pair in self._pairs):
            raise UserError(
                f"--label-names cannot take '{self.label_names}'. Give pairs, as in 0=rest,2=fist."
            )

    @property
    def decimal_mark(self) -> str | None:
        return _MARKS.get((self.decimal or "").casefold())

    @property
    def renames(self) -> dict[str, str]:
        """The new name for the `gesture_key` of each label."""
        pairs = (pair.rpartition("=") for pair in self._pairs)
        return {gesture_key(old): new.strip() for old, _, new in pairs}

    @property
    def _pairs(self) -> list[str]:
        return [pair for pair in re.split("[,;]", self.label_names or "") if pair.strip()]
