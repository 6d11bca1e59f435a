"""The muscle-activity detector, and the segmenter that cuts a live stream into repetitions."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.recognition.traits import Traits

Score = Callable[[Floats], Floats]  # windows (n, channels, any length) to scores (n, classes)
RELEASE = 0.75  # of the threshold: activity ends lower than it begins, so that it does not flutter


class ActivityDetector:
    """Causal: active from the first level above a threshold until `quiet_s` of calm.

    The threshold is `threshold` times the resting level that training measured, but never more
    than halfway from rest to the weakest gesture.
    """

    def __init__(self, step_s: float, traits: Traits, threshold: float, quiet_s: float) -> None:
        self._resting = max(float(traits.resting), 1.0)
        weakest = float(traits.effort_ranges[1:].mean(axis=1).min()) / self._resting
        self._rise = max(min(threshold, (1 + weakest) / 2) - 1, 0.1)
        self._quiet_steps = max(1, round(quiet_s / step_s))
        self.calm_steps = self._quiet_steps  # since the muscles last worked

    @property
    def active(self) -> bool:
        return self.calm_steps < self._quiet_steps

    def step(self, level: float) -> bool:
        """Whether the muscles are at work, given their level."""
        working = level / self._resting - 1 > self._rise * (RELEASE if self.active else 1)
        self.calm_steps = 0 if working else self.calm_steps + 1
        return self.active


class Segmenter(Protocol):
    def push(self, windows: Floats, levels: Floats, score: Score) -> Floats:
        """Scores (n, classes) for windows (n, channels, length) with levels (n,)."""


class Bursts:
    """Classifies a burst of activity when it ends, and each time that it has filled the window.

    A gesture stands until the burst ends or looks like rest. A burst shorter than `shortest_s`
    is passed over.
    """

    def __init__(
        self,
        step_s: float,
        window_s: float,
        traits: Traits,
        *,
        threshold: float = 3.0,
        quiet_s: float = 0.15,
        shortest_s: float = 0.2,
    ) -> None:
        self._detector = ActivityDetector(step_s, traits, threshold, quiet_s)
        self._step_s, self._window_s, self._shortest_s = step_s, window_s, shortest_s
        self._rest = np.eye(len(traits.effort_ranges))[0]
        self._verdict = self._rest
        self._steps = 0  # since the burst began, or was last classified

    def push(self, windows: Floats, levels: Floats, score: Score) -> Floats:
        steps = zip(windows, levels, strict=True)
        return np.array([self._step(window, level, score) for window, level in steps])

    def _step(self, window: Floats, level: float, score: Score) -> Floats:
        was_active, active = self._detector.active, self._detector.step(level)
        if not was_active:
            self._verdict, self._steps = self._rest, 0
        self._steps += 1
        age_s, calm_s = self._steps * self._step_s, self._detector.calm_steps * self._step_s
        held = self._verdict.argmax() > 0
        full = age_s >= self._window_s
        ended = not active and not held and age_s - calm_s >= self._shortest_s
        if was_active and (full or ended):
            per_s = window.shape[-1] / self._window_s
            burst = window[:, -max(1, round(age_s * per_s)) :]
            scores = score(burst[None, :, : max(1, round((age_s - calm_s) * per_s))])[0]
            if not held or scores.argmax() == 0:
                self._verdict = scores
            self._steps = 0
        return self._verdict
