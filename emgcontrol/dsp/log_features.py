"""Features on a log scale, where a change of effort is a shift and not a new shape.

Like every feature, each takes windows (n, channels, length), in units of the resting level, and
gives (n, values).
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.dsp.windows import latest


def power(windows: Floats) -> Floats:
    """The mean square along the last axis."""
    return np.vecdot(windows, windows) / windows.shape[-1]


def log_covariance(
    windows: Floats, rate_hz: float, *, spans_s: Sequence[float] = (0.1, 0.24), floor: float = 0.3
) -> Floats:
    """The matrix logarithm of the channels' covariance: how hard each works, and with which."""
    spans = [latest(windows, rate_hz, span_s) for span_s in spans_s]
    covariances = np.stack([span @ span.mT / span.shape[-1] for span in spans], axis=1)
    values, vectors = np.linalg.eigh(covariances)
    logarithms = vectors * np.log(np.abs(values) + floor)[..., None, :] @ vectors.mT
    rows, columns = _upper_triangle(windows.shape[1])
    return logarithms[..., rows, columns].reshape(len(windows), -1)


def log_level(
    windows: Floats,
    rate_hz: float,
    *,
    edges_s: Sequence[float] = (0.0, 0.05, 0.2, 0.35, 0.5),
    floor: float = 0.3,
) -> Floats:
    """Each channel's log power between each pair of edges, counted back from now."""
    spans = [
        latest(windows, rate_hz, far_s - near_s, near_s)
        for near_s, far_s in zip(edges_s, edges_s[1:], strict=False)
    ]
    return np.log(np.concatenate([power(span) for span in spans], axis=1) + floor)


@cache
def _upper_triangle(size: int) -> tuple[Ints, ...]:
    return np.triu_indices(size)
