"""Signal that is no muscle's: missing, frozen, or stuck at the rails."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Bools, Floats
from emgcontrol.dsp.runs import runs
from emgcontrol.dsp.windows import SlidingWindow, sample_count

LARGEST_SAMPLE = 1e30  # beyond it, squares overflow
WILDEST = 1000  # times the largest sample of the training: a glitch, which would ring for seconds
SPAN_S, LEAST_SPAN = 0.02, 4  # how long a signal must stand still to look stuck
LASTING_S = 0.1
CALM = 0.12  # a channel's spread, as a share of the distance between its rails


def patch(samples: Floats, good: Bools, before: Floats) -> Floats:
    """(k, channels), with each bad sample replaced by the last good one, or else by `before`."""
    sources = np.maximum.accumulate(good * np.arange(1, len(samples) + 1)[:, None])
    return np.take_along_axis(np.vstack([before, samples]), sources, axis=0)


@dataclass(frozen=True)
class Bounds:
    """What a device's sound signal looks like, in its own units."""

    rails: Floats  # (2, channels) a channel that stands still at or past these is stuck
    still_below: Floats  # () all channels may stand still below this: an envelope does, at rest
    largest: Floats  # () anything larger counts as missing

    @classmethod
    def learn(cls, signals: Sequence[Floats], rate_hz: float, envelope: bool) -> Self:
        """From (n, channels) signals. What a device did in training is no fault."""
        samples = np.concatenate(signals)
        rails = np.array([samples.min(axis=0), samples.max(axis=0)])
        largest = WILDEST * np.abs(rails).max()
        for rail, beyond in zip(rails, (-np.inf, np.inf), strict=True):
            for channel, touching in enumerate((samples == rail).T):
                longest = max(stop - start for on, start, stop in runs(touching) if on)
                if longest >= sample_count(LASTING_S, rate_hz) or (envelope and beyond < 0):
                    rail[channel] = beyond
        repeats = runs((samples[1:] == samples[:-1]).all(axis=1))
        span = _span(rate_hz)
        stills = [
            samples[start].max() for on, start, stop in repeats if on and stop - start >= span
        ]
        if envelope:
            stills.append(np.median(samples.max(axis=1)))
        return cls(rails, np.array(max(stills, default=-np.inf)), np.array(largest))


class FaultGuard:
    """Stands before the filters, so that nothing poisons them, and says which steps to doubt."""

    def __init__(self, bounds: Bounds, rate_hz: float, step: int) -> None:
        self._bounds, self._step = bounds, step
        self._span = _span(rate_hz)
        lasting = max(sample_count(LASTING_S, rate_hz), 2 * self._span)
        self._spans = SlidingWindow(bounds.rails.shape[1], lasting, step)
        self._faulty = False  # the step before
        self._floors, self._ceilings = bounds.rails.clip(-bounds.largest, bounds.largest)

    def push(self, samples: Floats) -> tuple[Floats, list[bool]]:
        """From whole steps (n * step, channels): finite samples, and (n,) doubts."""
        if not self._faulty and self._plainly_sound(samples):
            self._spans.push(samples)
            return samples, [False]
        good = np.abs(samples) <= self._bounds.largest
        missing = ~np.all(np.any(good.reshape(-1, self._step, good.shape[1]), axis=1), axis=1)
        if not good.all():
            samples = patch(samples, good, self._spans.last[:, -1])
        faults = [self._faulty, *(missing | self._stuck(self._spans.push(samples))).tolist()]
        self._faulty = faults[-1]
        # A fault seldom ends with a step, so the one after it is in doubt too.
        return samples, [before or now for before, now in pairwise(faults)]

    def _plainly_sound(self, samples: Floats) -> bool:
        """A short cut for most live steps: one step, within the rails, and moving at its end."""
        if not len(samples) == self._step > 1 or samples[-1].tolist() == samples[-2].tolist():
            return False
        return bool(((self._floors < samples) & (samples < self._ceilings)).all())

    def _stuck(self, windows: Floats) -> Bools:
        """(n,) for (n, channels, length): all channels stand still, or one stays on its rails."""
        spans = windows[..., -self._span :]
        frozen = np.all(spans == spans[..., :1], axis=(1, 2))
        if frozen.any():
            frozen &= spans.max(axis=(1, 2)) > self._bounds.still_below
        railed = self._railed(spans)
        if railed.any():
            # A strong muscle clips too, but it builds up first, and does not stay on the rails.
            floors, ceilings = self._bounds.rails
            calm = windows[..., : -self._span].std(axis=2) <= CALM * (ceilings - floors)
            railed &= calm | self._railed(windows)
        return frozen | railed.any(axis=1)

    def _railed(self, spans: Floats) -> Bools:
        """(n, channels) for (n, channels, length): every sample is at one rail or the other."""
        lows, highs = spans.min(axis=2, keepdims=True), spans.max(axis=2, keepdims=True)
        floors, ceilings = self._bounds.rails[..., None]
        low, high = (spans == lows) & (lows <= floors), (spans == highs) & (highs >= ceilings)
        return np.all(low | high, axis=2)


def _span(rate_hz: float) -> int:
    return max(LEAST_SPAN, sample_count(SPAN_S, rate_hz))
