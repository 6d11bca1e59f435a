import numpy as np
import pytest

from emgcontrol.dsp.envelope import Rectify, highpass, lowpass
from emgcontrol.dsp.filters import Chain


def test_the_envelope_of_a_sine_on_an_offset_is_its_mean_absolute_value():
    sine = 512 + 10 * np.sin(2 * np.pi * 77 * np.arange(3000) / 1000)[:, None]
    envelope = Chain([highpass(1000), Rectify(1000), lowpass(1000)]).push(sine)
    assert envelope[-1000:] == pytest.approx(20 / np.pi, rel=0.01)


def test_an_edge_beyond_the_rate_is_clipped():
    noise = np.random.default_rng(0).normal(size=(100, 1))
    assert lowpass(200, high_hz=700).push(noise) == pytest.approx(
        lowpass(200, high_hz=90).push(noise)
    )
