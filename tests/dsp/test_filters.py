import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from emgcontrol.dsp.filters import Chain, Sections, bandpass, butterworth, notch

NOISE = np.random.default_rng(0).normal(512, 20, (700, 3))


def gain_at(hz, rate):
    wave = np.sin(2 * np.pi * hz * np.arange(4 * rate) / rate)[:, None]
    return Chain([bandpass(rate), notch(rate)]).push(wave)[-rate:].std() / wave.std()


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("passes", ["low", "high"])
@pytest.mark.parametrize(("rate", "edge"), [(200, 20), (10_000, 20), (1000, 450)])
def test_butterworth_agrees_with_scipy(rate, edge, order, passes):
    theirs = signal.butter(order, edge, passes, fs=rate, output="sos")
    start = signal.sosfilt_zi(theirs)[:, :, None] * NOISE[0]
    expected, _ = signal.sosfilt(theirs, NOISE, axis=0, zi=start)
    ours = Sections(butterworth(rate, edge, order, passes)).push(NOISE)
    assert ours == pytest.approx(expected, abs=1e-6)


def test_notch_agrees_with_scipy():
    assert notch(1000, hz=[50]).sections[0] == pytest.approx(np.r_[signal.iirnotch(50, 25, 1000)])


@pytest.mark.parametrize("rate", [200, 1000, 10_000])
def test_hum_and_sway_go_and_muscle_stays(rate):
    assert max(gain_at(hz, rate) for hz in (1, 50, 60)) < 0.01
    assert gain_at(80, rate) > 0.95


@pytest.mark.parametrize("rate", [50, 100, 120])
def test_slow_rates_get_the_filters_that_they_can_hold(rate):
    assert gain_at(rate / 3, rate) > 0.9


def test_an_offset_is_gone_from_the_first_sample():
    assert not bandpass(200).push(np.full((50, 2), 512.0)).any()


@given(st.lists(st.integers(1, len(NOISE) - 1), unique=True))
def test_any_chunking_gives_the_same_output(cuts):
    whole, chunked = (Chain([bandpass(1000), notch(1000)]) for _ in range(2))
    pieces = [chunked.push(piece) for piece in np.split(NOISE, sorted(cuts))]
    assert np.concatenate(pieces) == pytest.approx(whole.push(NOISE), abs=1e-9)
