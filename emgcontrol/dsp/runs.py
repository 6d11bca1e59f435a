"""Stretches of equal values."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from emgcontrol.core.arrays import Floats


def runs(values: NDArray[Any]) -> list[tuple[int, int, int]]:
    """Value, first sample and end of each stretch of equal whole numbers or truths."""
    edges = np.flatnonzero(values[1:] != values[:-1]) + 1
    bounds = [0, *edges.tolist(), len(values)] if len(values) else []
    return [(int(values[start]), start, stop) for start, stop in pairwise(bounds)]


def best_run(gains: Floats) -> tuple[int, int]:
    """First sample and end of the stretch with the greatest sum."""
    sums = np.concatenate([[0], np.cumsum(gains)])
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    return int(np.argmin(sums[: stop + 1])), stop
