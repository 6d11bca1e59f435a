"""Samples in, gesture events out. It owns no clock: time comes in with the signal."""

import numpy as np
from numpy.typing import ArrayLike

from emgcontrol.core.arrays import Floats
from emgcontrol.core.gestures import REST, GestureEvent
from emgcontrol.dsp.log_features import power
from emgcontrol.dsp.windows import SlidingWindow, latest
from emgcontrol.recognition.model import Model
from emgcontrol.recognition.votes.vote import Vote


class Engine:
    def __init__(self, model: Model, sensitivity: float = 0.5) -> None:
        self.model, self.sensitivity = model, sensitivity
        self._frontend = model.frontend
        self._names = (REST, *model.gestures)
        self._pushed = self._held = 0
        self.reset()

    def reset(self) -> list[GestureEvent]:
        events = self._change(0, self._pushed, 1.0)
        frontend = self._frontend
        self._filter = frontend.new_filter()
        self._window = SlidingWindow(self.model.channels, frontend.window, frontend.step)
        self._vote: Vote = self.model.recipe.vote(frontend.step / self.model.rate, self.model.traits)
        self._power = np.zeros(self.model.channels)
        return events

    @property
    def time(self) -> float:
        return self._pushed / self.model.rate

    @property
    def gesture(self) -> str | None:
        return self._names[self._held] if self._held else None

    @property
    def effort(self) -> float:
        level = self._power.mean() ** 0.5
        return float(np.interp(level, self.model.traits.effort_ranges[self._held], (0, 1))) if self._held else 0.0

    @property
    def evidence(self) -> dict[str, float]:
        return dict(zip(self.model.gestures, self._vote.evidence[1:], strict=True))

    @property
    def activity(self) -> Floats:
        return np.minimum(self._power**0.5 / self.model.traits.channel_peaks, 1)

    def push(self, chunk: ArrayLike) -> list[GestureEvent]:
        samples = np.nan_to_num(np.asarray(chunk, dtype=float), posinf=0, neginf=0)
        if not len(samples):
            return []
        events = []
        windows, ends = self._window.push(self._filter.push(samples) / self.model.traits.unit)
        if ends:
            powers = power(latest(windows, self.model.rate, 0.1))
            self._power = powers[-1]
            scores = self.model.classify(self._frontend.describe(windows)).tolist()
            for end, row, level in zip(ends, scores, powers.mean(axis=1) ** 0.5, strict=True):
                made = self._vote.step(row, level)
                events += self._change(made, self._pushed + end, row[made])
        self._pushed += len(samples)
        return events

    def _change(self, made: int, position: int, confidence: float) -> list[GestureEvent]:
        events = []
        if made != self._held:
            time = position / self.model.rate
            if self._held:
                events.append(GestureEvent("end", self._names[self._held], time, confidence))
            if made:
                events.append(GestureEvent("start", self._names[made], time, confidence))
            self._held = made
        return events
