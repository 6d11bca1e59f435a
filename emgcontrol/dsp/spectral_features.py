"""Features of the spectrum. Each takes windows (n, channels, length) and gives (n, values)."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from emgcontrol.core.arrays import Floats
from emgcontrol.dsp.time_features import TINY, rms

POWER_FLOOR = 1e-6  # under the logarithm; a resting muscle has power 1


def mean_frequency(windows: Floats, rate_hz: float) -> Floats:
    """Each channel's centre of power, in hertz."""
    hertz, powers = _periodogram(windows, rate_hz)
    return powers @ hertz / (powers.sum(axis=-1) + TINY)


def median_frequency(windows: Floats, rate_hz: float) -> Floats:
    """For each channel, the lowest frequency at or below which half of the power lies."""
    hertz, powers = _periodogram(windows, rate_hz)
    below = powers.cumsum(axis=-1)
    return hertz[np.argmax(below >= below[..., -1:] / 2, axis=-1)]


def set_i(windows: Floats, rate_hz: float) -> Floats:
    members = (rms, mean_frequency, median_frequency)
    return np.hstack([feature(windows, rate_hz) for feature in members])


def mfcc(
    windows: Floats, rate_hz: float, *, frames: int = 7, bands: int = 12, coefficients: int = 4
) -> Floats:
    """Mel-frequency cepstral coefficients of Hamming frames that overlap by half.

    The values are (frames, channels, coefficients), flattened, so a network can read them in time.
    """
    length = windows.shape[-1]
    width = max(1, 2 * length // (frames + 1))
    starts = np.linspace(0, length - width, frames).round().astype(int)
    framed = sliding_window_view(windows, width, axis=-1)[:, :, starts] * np.hamming(width)
    size = max(width, 8 * bands)  # padded, so that the narrowest band still holds a bin
    energies = np.abs(np.fft.rfft(framed, size)) ** 2 @ _mel_bands(bands, size, rate_hz) / width
    cepstra = np.log(energies + POWER_FLOOR) @ _cosines(bands)[:, :coefficients]
    return cepstra.swapaxes(1, 2).reshape(len(windows), -1)


def _periodogram(windows: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """Frequencies (bins,), and one-sided power (n, channels, bins) about the mean."""
    length = windows.shape[-1]
    powers = np.abs(np.fft.rfft(windows)) ** 2
    powers[..., 0] = 0
    powers[..., 1 : (length + 1) // 2] *= 2
    return np.fft.rfftfreq(length, 1 / rate_hz), powers


def _cosines(size: int) -> Floats:
    """(size, size): the orthonormal DCT-II as a matrix."""
    cosines = np.cos(np.pi / size * np.outer(np.arange(size) + 0.5, np.arange(size)))
    return cosines / np.linalg.norm(cosines, axis=0)


@lru_cache(maxsize=16)
def _mel_bands(bands: int, size: int, rate_hz: float) -> Floats:
    """(bins, bands) triangles, evenly spaced in mel from 0 to half the rate."""
    corners_hz = 700 * np.expm1(np.linspace(0, np.log1p(rate_hz / 2 / 700), bands + 2))
    hertz = np.fft.rfftfreq(size, 1 / rate_hz)
    return np.column_stack([np.interp(hertz, corners_hz, peak) for peak in np.eye(bands + 2)[1:-1]])
