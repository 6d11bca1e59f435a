"""Sliding windows over a stream."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from emgcontrol.core.arrays import Floats, Ints


def sample_count(seconds: float, rate_hz: float) -> int:
    return max(1, round(seconds * rate_hz))


def windows_at(samples: Floats, ends: Ints, length: int) -> Floats:
    """From (n, channels), the (len(ends), channels, length) windows that stop before each end."""
    return sliding_window_view(samples, length, axis=0)[ends - length]


def latest(windows: Floats, rate_hz: float, span_s: float, lag_s: float = 0.0) -> Floats:
    """The last `span_s` of (n, channels, length) windows, as it was `lag_s` ago."""
    end = max(1, windows.shape[-1] - round(lag_s * rate_hz))
    return windows[..., max(0, end - sample_count(span_s, rate_hz)) : end]


class SlidingWindow:
    """Gives a window after every `step` samples. Before the first sample it sees zeros."""

    def __init__(self, channels: int, length: int, step: int) -> None:
        self._length, self._step = length, step
        self._history = np.zeros((channels, length))
        self._since_step = 0

    def push(self, samples: Floats) -> tuple[Floats, range]:
        """From (k, channels): windows (n, channels, length), and how far into k each ends."""
        joined = np.concatenate([self._history, samples.T], axis=1)
        ends = range(self._step - self._since_step, len(samples) + 1, self._step)
        self._history = joined[:, -self._length :]
        self._since_step = (self._since_step + len(samples)) % self._step
        windows = np.empty((len(ends), *self._history.shape))
        for row, end in enumerate(ends):
            windows[row] = joined[:, end : end + self._length]
        return windows, ends
