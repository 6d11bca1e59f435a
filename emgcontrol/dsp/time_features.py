"""Classic features of the time domain.

Each takes windows (n, channels, length), in units of the resting level, and gives (n, values):
one value for each channel unless it says otherwise.
"""

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.dsp.log_features import power

TINY = 1e-12  # keeps a flat window's ratios finite


def samples(windows: Floats, rate_hz: float, *, count: int = 40) -> Floats:
    """`count` evenly spaced samples of each channel. It suits an envelope."""
    picked = np.linspace(0, windows.shape[-1] - 1, count).round().astype(int)
    return windows[..., picked].reshape(len(windows), -1)


def mean(windows: Floats, rate_hz: float) -> Floats:
    return windows.mean(axis=-1)


def std(windows: Floats, rate_hz: float) -> Floats:
    """Standard deviation about the mean, over N - 1."""
    return np.sqrt(variance(windows - windows.mean(axis=-1, keepdims=True), rate_hz))


def iav(windows: Floats, rate_hz: float) -> Floats:
    """Integrated absolute value, also called integrated EMG."""
    return np.abs(windows).sum(axis=-1)


def mav(windows: Floats, rate_hz: float) -> Floats:
    """Mean absolute value."""
    return np.abs(windows).mean(axis=-1)


def mav1(windows: Floats, rate_hz: float) -> Floats:
    """Mean absolute value, with the outer quarters at half weight."""
    return mav(windows * np.where(_ramp(windows.shape[-1]) < 1, 0.5, 1), rate_hz)


def mav2(windows: Floats, rate_hz: float) -> Floats:
    """Mean absolute value, with the outer quarters ramped from and to zero."""
    return mav(windows * _ramp(windows.shape[-1]), rate_hz)


def ssi(windows: Floats, rate_hz: float) -> Floats:
    """Simple square integral."""
    return np.vecdot(windows, windows)


def variance(windows: Floats, rate_hz: float) -> Floats:
    """The sum of squares over N - 1. As is usual for EMG, no mean is removed."""
    return ssi(windows, rate_hz) / max(1, windows.shape[-1] - 1)


def rms(windows: Floats, rate_hz: float) -> Floats:
    return np.sqrt(power(windows))


def waveform_length(windows: Floats, rate_hz: float) -> Floats:
    return iav(np.diff(windows), rate_hz)


def dasdv(windows: Floats, rate_hz: float) -> Floats:
    """Difference absolute standard deviation value: the RMS of the steps."""
    return np.sqrt(ssi(np.diff(windows), rate_hz) / max(1, windows.shape[-1] - 1))


def zero_crossings(windows: Floats, rate_hz: float, *, threshold: float = 0.0) -> Floats:
    """Changes of sign in a step of at least `threshold`."""
    crossed = windows[..., :-1] * windows[..., 1:] < 0
    return (crossed & (np.abs(np.diff(windows)) >= threshold)).sum(axis=-1, dtype=float)


def slope_sign_changes(windows: Floats, rate_hz: float, *, threshold: float = 0.0) -> Floats:
    """Peaks and troughs whose two slopes multiply to more than `threshold`."""
    return (_turns(windows) > threshold).sum(axis=-1, dtype=float)


def slope_products(windows: Floats, rate_hz: float) -> Floats:
    """The `myo-racer` paper's slope sign change: the sum of the slopes' products, not a count."""
    return iav(_turns(windows), rate_hz)


def willison_amplitude(windows: Floats, rate_hz: float, *, threshold: float = 3.0) -> Floats:
    """Steps larger than `threshold`."""
    return (np.abs(np.diff(windows)) > threshold).sum(axis=-1, dtype=float)


def hjorth(windows: Floats, rate_hz: float, *, centred: bool = True) -> Floats:
    """Every channel's activity, then mobility, then complexity. Uncentred, means stay in."""

    def spread(order: int) -> Floats:
        steps = np.diff(windows, order)
        if centred and steps.size:
            steps = steps - steps.mean(axis=-1, keepdims=True)
        return variance(steps, rate_hz)

    activity, slope, bend = map(spread, range(3))
    mobility = np.sqrt(slope / (activity + TINY))
    return np.hstack([activity, mobility, np.sqrt(bend / (slope + TINY)) / (mobility + TINY)])


def autoregressive(windows: Floats, rate_hz: float, *, order: int = 4) -> Floats:
    """For each channel, the Yule-Walker a[1..order] of x[k] = sum of a[i] x[k - i]."""
    padded = np.pad(windows, ((0, 0), (0, 0), (0, order)))
    length, lags = windows.shape[-1], np.arange(order + 1)
    products = np.stack([np.vecdot(windows, padded[..., lag : lag + length]) for lag in lags], -1)
    correlations = products / (products[..., :1] + TINY)
    toeplitz = correlations[..., np.abs(lags[1:, None] - lags[1:])] + TINY * np.eye(order)
    return np.linalg.solve(toeplitz, correlations[..., 1:, None]).reshape(len(windows), -1)


def set_ii(windows: Floats, rate_hz: float) -> Floats:
    """Hudgins' set."""
    members = (mav, waveform_length, zero_crossings, slope_sign_changes)
    return np.hstack([feature(windows, rate_hz) for feature in members])


def set_iii(windows: Floats, rate_hz: float) -> Floats:
    """Du's set."""
    members = (
        iav,
        variance,
        waveform_length,
        zero_crossings,
        slope_sign_changes,
        willison_amplitude,
    )
    return np.hstack([feature(windows, rate_hz) for feature in members])


def _ramp(length: int) -> Floats:
    """(length,) weights: 4k/N up to the first quarter, then 1, then 4(N - k)/N; k counts from 1."""
    k = np.arange(1, length + 1)
    return np.minimum(4 * np.minimum(k, length - k) / length, 1)


def _turns(windows: Floats) -> Floats:
    """(a[k] - a[k-1]) (a[k] - a[k+1]), which is positive at a peak or a trough."""
    steps = np.diff(windows)
    return -steps[..., :-1] * steps[..., 1:]
