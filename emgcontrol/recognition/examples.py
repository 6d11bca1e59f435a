"""Choose the windows that a classifier learns from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.dsp.windows import windows_at
from emgcontrol.recognition.alignment import IGNORED, Take


@dataclass(frozen=True)
class TrainingSet:
    takes: list[Take]
    rate_hz: float
    window: int  # samples
    step: int  # samples
    describe: Callable[[Floats], Floats]  # windows (n, channels, any length) to (n, values)


class Examples(NamedTuple):
    features: Floats  # (n, values)
    classes: Ints  # (n,)


def aligned(training: TrainingSet, *, most: int = 3000) -> Examples:
    total = sum(len(take.signal) for take in training.takes)
    stride = max(training.step, total // most)
    features, classes = [], []
    for take in training.takes:
        ends = np.arange(training.window, len(take.signal) + 1, stride)
        ends = ends[take.made[ends - 1] != IGNORED]
        if len(ends):
            features.append(training.describe(windows_at(take.signal, ends, training.window)))
            classes.append(take.made[ends - 1])
    return Examples(np.concatenate(features), np.concatenate(classes))
