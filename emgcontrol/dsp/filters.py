"""Causal filters that keep their state, so that any chunking gives the same output.

scipy.signal could do this, but importing it would triple the memory of a live run, and one call
of its `sosfilt` costs ten times our whole filter step. The tests compare the two.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, Protocol

import numpy as np

from emgcontrol.core.arrays import Floats

HIGHEST_EDGE = 0.45  # of the rate: a filter's edge needs room below half of it
BLOCK = 64  # samples filtered by one matrix product


class Filter(Protocol):
    def push(self, samples: Floats) -> Floats:
        """(k, channels) in, (k, channels) out; k is at least 1."""


class Sections:
    """Second-order sections (sections, 6), begun as if the first sample had always been there."""

    def __init__(self, sections: Floats) -> None:
        self.sections = sections
        self._key = sections.tobytes()
        self._offset_gain = np.prod(sections[:, :3].sum(axis=1) / sections[:, 3:].sum(axis=1))
        self._state: Floats | None = None  # (2 * sections, channels)

    def push(self, samples: Floats) -> Floats:
        if self._state is None:
            self._offset = samples[0].copy()
            self._passed_offset = self._offset * self._offset_gain
            self._state = np.zeros((2 * len(self.sections), samples.shape[1]))
        filtered = samples - self._offset
        for start in range(0, len(samples), BLOCK):
            block = filtered[start : start + BLOCK]
            result = _block_matrix(self._key, len(block)) @ np.concatenate([block, self._state])
            block[:], self._state = result[: len(block)], result[len(block) :]
        return filtered + self._passed_offset


@lru_cache(maxsize=256)
def _block_matrix(sections: bytes, length: int) -> Floats:
    """The matrix that turns (input, state) into (output, new state): the recursion, run on I."""
    coefficients = np.frombuffer(sections).reshape(-1, 6)
    matrix = np.eye(length + 2 * len(coefficients))
    states = matrix[length:].reshape(len(coefficients), 2, len(matrix))
    for (b0, b1, b2, _, a1, a2), state in zip(coefficients, states, strict=True):
        for row in matrix[:length]:
            output = b0 * row + state[0]
            state[:] = b1 * row - a1 * output + state[1], b2 * row - a2 * output
            row[:] = output
    return matrix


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


def butterworth(
    rate_hz: float, edge_hz: float, order: int, passes: Literal["low", "high"]
) -> Floats:
    """Sections (sections, 6), by the bilinear transform."""
    k = np.tan(np.pi * edge_hz / rate_hz)
    gain, sign = (k, 1) if passes == "low" else (1, -1)
    rows = [[gain, sign * gain, 0, k + 1, k - 1, 0]] if order % 2 else []
    for damping in 2 * k * np.sin(np.pi * (np.arange(order // 2) + 0.5) / order):
        zeros = [gain**2, 2 * sign * gain**2, gain**2]
        rows.append([*zeros, k**2 + damping + 1, 2 * k**2 - 2, k**2 - damping + 1])
    sections = np.array(rows, dtype=float)
    return sections / sections[:, 3:4]


def bandpass(
    rate_hz: float, *, low_hz: float = 20.0, high_hz: float = 450.0, order: int = 2
) -> Filter:
    """Butterworth. It removes the offset too. An edge that the rate cannot hold is clipped."""
    sections = butterworth(rate_hz, min(low_hz, rate_hz / 10), order, "high")
    if high_hz <= HIGHEST_EDGE * rate_hz:
        sections = np.vstack([sections, butterworth(rate_hz, high_hz, order, "low")])
    return Sections(sections)


def notch(rate_hz: float, *, hz: Sequence[float] = (50.0, 60.0), width_hz: float = 2.0) -> Filter:
    """Mains hum, at each frequency that the rate can hold."""
    gain = 1 / (1 + np.tan(np.pi * width_hz / rate_hz))
    middles = [
        -2 * gain * np.cos(2 * np.pi * f / rate_hz) for f in hz if f <= HIGHEST_EDGE * rate_hz
    ]
    return Sections(np.reshape([[gain, m, gain, 1, m, 2 * gain - 1] for m in middles], (-1, 6)))
