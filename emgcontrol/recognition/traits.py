"""What training learns about a person's signal, besides telling the gestures apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Bools, Floats
from emgcontrol.dsp.runs import runs
from emgcontrol.dsp.windows import moving_mean, sample_count
from emgcontrol.recognition.alignment import LEVEL_S, Take, level

BRIEF_S = 1.6  # a gesture that is usually over by then is a flick


@dataclass(frozen=True)
class Scale:
    """Puts filtered signal in units of the resting level, so that any device looks alike."""

    unit: Floats  # () in the device's units
    baseline: Floats | None = None  # (channels,) of an envelope, which no filter has removed

    @classmethod
    def learn(cls, signals: Sequence[Floats], rate_hz: float, envelope: bool) -> Self:
        baseline = np.quantile(np.concatenate(signals), 0.02, axis=0) if envelope else None
        unscaled = cls(np.array(1.0), baseline)
        levels = np.concatenate([level(unscaled(signal), rate_hz) for signal in signals])
        quiet, loud = np.quantile(levels, (0.1, 0.99))
        return cls(np.array(max(quiet, loud / 100)), baseline)  # some boards read 0 at rest

    def __call__(self, filtered: Floats) -> Floats:
        if self.baseline is not None:
            filtered = np.maximum(filtered - self.baseline, 0)
        return filtered / self.unit


@dataclass(frozen=True)
class Traits:
    """Levels are as `alignment.level` gives them. Class 0 is rest."""

    resting: Floats  # () the usual level at rest
    channel_peaks: Floats  # (channels,) each channel's level at its busiest
    effort_ranges: Floats  # (classes, 2) the level of each gesture at its lightest and hardest
    brief: Bools  # (classes,) whether the gesture is a flick rather than a hold

    @classmethod
    def learn(cls, takes: Sequence[Take], classes: int, rate_hz: float) -> Self:
        levels = np.concatenate([level(take.signal, rate_hz) for take in takes])
        made = np.concatenate([take.made for take in takes])
        width = sample_count(LEVEL_S, rate_hz)
        powers = np.concatenate([moving_mean(take.signal**2, width)[::width] for take in takes])
        stretches = [stretch for take in takes for stretch in runs(take.made)]
        ranges, brief = [], []
        for number in range(classes):
            light, usual, hard = np.quantile(levels[made == number], (0.05, 0.5, 0.95))
            # Someone who trained at one steady effort can still ease off, and push harder.
            ranges.append([min(light, 0.5 * usual), max(hard, 1.4 * usual)])
            lengths = [stop - start for own, start, stop in stretches if own == number]
            brief.append(number > 0 and np.median(lengths) < BRIEF_S * rate_hz)
        peaks = np.sqrt(np.maximum(np.quantile(powers, 0.98, axis=0), 4))
        return cls(np.array(np.median(levels[made == 0])), peaks, np.array(ranges), np.array(brief))
