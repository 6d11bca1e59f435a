import math

import numpy as np
import pytest
from scipy.signal import get_window, periodogram

from emgcontrol.dsp.spectral_features import mean_frequency, median_frequency, mfcc, set_i


def test_set_i_of_two_tones_worked_out_by_hand():
    time = np.arange(1000) / 1000
    window = (np.sin(2 * np.pi * 50 * time) + 2 * np.sin(2 * np.pi * 200 * time))[None, None]
    assert set_i(window, 1000)[0] == pytest.approx([2.5**0.5, (50 + 4 * 200) / 5, 200])


@pytest.mark.parametrize("length", [80, 81])
def test_mean_and_median_frequency_agree_with_scipy(length):
    x = 3 + np.random.default_rng(0).normal(size=length)
    hertz, power = periodogram(x, 200)
    assert mean_frequency(x[None, None], 200) == pytest.approx(np.average(hertz, weights=power))
    half = np.searchsorted(np.cumsum(power), power.sum() / 2)
    assert median_frequency(x[None, None], 200) == pytest.approx(hertz[half])


def textbook_mfcc(frame, rate, bands, coefficients):
    hertz, density = periodogram(frame, rate, get_window("hamming", len(frame), False), None, False)
    taper = np.sum(np.hamming(len(frame)) ** 2)
    power = density / 2 * rate * taper / len(frame)
    top = 2595 * math.log10(1 + rate / 2 / 700)
    corners = [700 * (10 ** (top * n / (bands + 1) / 2595) - 1) for n in range(bands + 2)]
    logs = []
    for low, peak, high in zip(corners, corners[1:], corners[2:], strict=False):
        weights = [max(0, min((f - low) / (peak - low), (high - f) / (high - peak))) for f in hertz]
        logs.append(math.log(np.dot(weights, power)))
    return [
        math.sqrt((2 if k else 1) / bands)
        * sum(value * math.cos(math.pi * k * (n + 0.5) / bands) for n, value in enumerate(logs))
        for k in range(coefficients)
    ]


def test_mfcc_agrees_with_the_textbook_frame_by_frame():
    window = np.random.default_rng(2).normal(size=(2, 400))
    expected = [
        [textbook_mfcc(channel[start : start + 200], 2000, 10, 5) for channel in window]
        for start in (0, 100, 200)
    ]
    found = mfcc(window[None], 2000, frames=3, bands=10, coefficients=5)
    assert found.reshape(3, 2, 5) == pytest.approx(np.array(expected), abs=1e-5)
