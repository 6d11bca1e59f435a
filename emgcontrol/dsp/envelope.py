"""The filters that make an envelope: take the offset away, rectify, smooth."""

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.dsp.filters import HIGHEST_EDGE, Filter, Sections, butterworth


def highpass(rate_hz: float, *, low_hz: float = 2.0, order: int = 1) -> Filter:
    """Butterworth. As it comes, it removes the offset and little else."""
    edge_hz = min(low_hz, HIGHEST_EDGE * rate_hz)
    return Sections(butterworth(rate_hz, edge_hz, order, "high"))


class Rectify:
    def __init__(self, rate_hz: float) -> None:
        pass

    def push(self, samples: Floats) -> Floats:
        return np.abs(samples)


def lowpass(rate_hz: float, *, high_hz: float = 5.0, order: int = 4) -> Filter:
    """Butterworth."""
    edge_hz = min(high_hz, HIGHEST_EDGE * rate_hz)
    return Sections(butterworth(rate_hz, edge_hz, order, "low"))
