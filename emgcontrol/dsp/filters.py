"""Causal filters that keep their state, so that any chunking gives the same output."""

import logging
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy import signal

from emgcontrol.core.arrays import Floats

log = logging.getLogger(__name__)
HIGHEST_EDGE = 0.45  # of the rate: a filter's edge needs room below half of it


class Filter(Protocol):
    def push(self, samples: Floats) -> Floats:
        """(k, channels) in, (k, channels) out; k is at least 1."""


class Sections:
    """Second-order sections (sections, 6), begun as if the first sample had always been there."""

    def __init__(self, sections: Floats) -> None:
        self.sections = sections
        self._state: Floats | None = None  # (sections, 2, channels)

    def push(self, samples: Floats) -> Floats:
        if not len(self.sections):
            return samples
        if self._state is None:
            self._state = signal.sosfilt_zi(self.sections)[:, :, None] * samples[0]
        filtered, self._state = signal.sosfilt(self.sections, samples, axis=0, zi=self._state)
        return filtered


class Chain:
    """Filters in a row. Neighbouring sections run as one, since a call costs more than its sums."""

    def __init__(self, filters: Sequence[Filter]) -> None:
        self._filters: list[Filter] = []
        for following in filters:
            last = self._filters[-1] if self._filters else None
            if isinstance(last, Sections) and isinstance(following, Sections):
                self._filters[-1] = Sections(np.vstack([last.sections, following.sections]))
            else:
                self._filters.append(following)

    def push(self, samples: Floats) -> Floats:
        for each in self._filters:
            samples = each.push(samples)
        return samples


def bandpass(
    rate_hz: float, *, low_hz: float = 20.0, high_hz: float = 450.0, order: int = 2
) -> Filter:
    """Butterworth. It removes the offset too. An edge that the rate cannot hold is clipped."""
    low_hz = min(low_hz, rate_hz / 10)
    if high_hz > HIGHEST_EDGE * rate_hz:
        return Sections(signal.butter(order, low_hz, "highpass", fs=rate_hz, output="sos"))
    return Sections(signal.butter(order, (low_hz, high_hz), "bandpass", fs=rate_hz, output="sos"))


def notch(rate_hz: float, *, hz: Sequence[float] = (50.0, 60.0), width_hz: float = 2.0) -> Filter:
    """Mains hum, at each frequency that the rate can hold."""
    held = [centre for centre in hz if centre <= HIGHEST_EDGE * rate_hz]
    sections = [np.concatenate(signal.iirnotch(at, at / width_hz, fs=rate_hz)) for at in held]
    return Sections(np.reshape(sections, (-1, 6)))
