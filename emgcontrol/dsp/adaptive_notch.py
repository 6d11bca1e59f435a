"""A notch that follows the hum's amplitude, phase and frequency."""

import cmath
from collections.abc import Sequence

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.dsp.filters import HIGHEST_EDGE, Chain, Filter
from emgcontrol.dsp.windows import sample_count

RETUNE_S = 0.1
RETUNE_GAIN = 0.35  # the share of the frequency error that one retuning takes away


def adaptive_notch(
    rate_hz: float,
    *,
    hz: Sequence[float] = (50.0, 60.0),
    width_hz: float = 2.0,
    drift_hz: float = 2.0,
) -> Filter:
    """Cancel a tone within `drift_hz` of each frequency that the rate can hold."""
    held = [centre for centre in hz if centre <= HIGHEST_EDGE * rate_hz]
    return Chain([ToneCanceller(rate_hz, centre, width_hz, drift_hz) for centre in held])


class ToneCanceller:
    """Measures one tone in each channel against an oscillator, and subtracts it.

    If the measured phase turns, the oscillator is off pitch, and is retuned. That happens at
    fixed sample counts, so that any chunking gives the same output.
    """

    def __init__(self, rate_hz: float, hz: float, width_hz: float, drift_hz: float) -> None:
        per_hz = 2 * np.pi / rate_hz
        self._pitch = hz * per_hz  # radians a sample
        self._lowest, self._highest = (hz - drift_hz) * per_hz, (hz + drift_hz) * per_hz
        self._memory = np.exp(-width_hz / 2 * per_hz)
        self._block = sample_count(RETUNE_S, rate_hz)
        self._position = 0  # within the block
        self._phase = 0.0  # at the block's start
        self._tone = self._last_tone = np.zeros(1, complex)  # (channels,) once it has seen any

    def push(self, samples: Floats) -> Floats:
        cuts = range(self._block - self._position, len(samples), self._block)
        return np.concatenate([self._cancel(piece) for piece in np.split(samples, cuts)])

    def _cancel(self, samples: Floats) -> Floats:
        positions = self._position + np.arange(len(samples))
        wave = np.exp(1j * (self._phase + self._pitch * positions))[:, None]
        # The tone is a fading mean of the samples, turned back by the oscillator.
        news = (1 - self._memory) * samples / wave
        fading = self._memory ** np.arange(1, len(samples) + 1)[:, None]
        tones = fading * (self._tone + np.cumsum(news / fading, axis=0))
        self._tone = tones[-1]
        self._position += len(samples)
        if self._position == self._block:
            self._retune()
        # Its estimates before and after each sample together leave other frequencies unchanged.
        return samples - ((tones + (tones - news) / self._memory) * wave).real

    def _retune(self) -> None:
        self._phase = (self._phase + self._pitch * self._block) % (2 * np.pi)
        error = cmath.phase((self._tone * self._last_tone.conj()).sum()) / self._block
        self._pitch = min(max(self._pitch + RETUNE_GAIN * error, self._lowest), self._highest)
        self._position, self._last_tone = 0, self._tone
