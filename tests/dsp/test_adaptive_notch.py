import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import periodogram

from emgcontrol.dsp.adaptive_notch import adaptive_notch
from emgcontrol.dsp.envelope import highpass
from emgcontrol.dsp.filters import notch


def tone(hz, rate, seconds=5):
    return np.sin(2 * np.pi * hz * np.arange(seconds * rate) / rate)[:, None]


@pytest.mark.parametrize("rate", [200, 5120])
def test_it_follows_hum_that_is_off_pitch_where_a_fixed_notch_fails(rate):
    hum = tone(50.8, rate)
    assert adaptive_notch(rate).push(hum)[-rate:].std() < 0.02 * hum.std()
    assert notch(rate, hz=[50], width_hz=2).push(hum)[-rate:].std() > 0.5 * hum.std()


def test_other_frequencies_pass():
    muscle = tone(120, 1000)
    cleaned = adaptive_notch(1000).push(muscle + 3 * tone(50, 1000))
    assert cleaned[-1000:] == pytest.approx(muscle[-1000:], abs=0.08)


@given(st.sets(st.integers(1, 299), max_size=12))
def test_any_chunking_gives_the_same_output(cuts):
    samples = np.random.default_rng(0).normal(size=(300, 2)) + tone(50.5, 300, 1)
    stream = adaptive_notch(300)
    pieces = [stream.push(piece) for piece in np.split(samples, sorted(cuts))]
    np.testing.assert_allclose(np.vstack(pieces), adaptive_notch(300).push(samples), atol=1e-9)


def test_it_takes_real_mains_hum_away_and_leaves_the_muscle(shared):
    rate = 4700
    raw = highpass(rate).push(np.loadtxt(shared / "files/two-channel-mains-hum.txt")[:, 2:])
    cleaned = adaptive_notch(rate, hz=[30, 50, 60, 90, 150]).push(raw)
    hertz, (before, after) = periodogram([raw[rate:, 0], cleaned[rate:, 0]], rate, "hann")

    def change_db(low, high):
        band = (low <= hertz) & (hertz <= high)
        return 10 * np.log10(after[band].sum() / before[band].sum())

    assert change_db(48, 52) < -33
    assert abs(change_db(100, 140)) < 0.2
