"""The commonest of the latest labels."""

from collections import deque
from collections.abc import Sequence

from emgcontrol.recognition.traits import Traits


class MajorityVote:
    """A class takes over once it has more than half of the last `span_s`. With 0, at once."""

    def __init__(self, step_s: float, traits: Traits, *, span_s: float = 0.3) -> None:
        self.sensitivity = 0.5
        self._usual_span = span_s / step_s
        self._labels: deque[int] = deque()
        self._counts = [0] * len(traits.effort_ranges)
        self._held = 0

    @property
    def evidence(self) -> Sequence[float]:
        return [min(count / (self._span // 2 + 1), 1.0) for count in self._counts]

    def step(self, scores: Sequence[float], level: float) -> int:
        label, span = scores.index(max(scores)), self._span
        self._labels.append(label)
        self._counts[label] += 1
        while len(self._labels) > span:
            self._counts[self._labels.popleft()] -= 1
        if self._counts[label] > span // 2:
            self._held = label
        elif not self._counts[self._held]:
            self._held = 0
        return self._held

    @property
    def _span(self) -> int:
        return max(1, round(self._usual_span * 4 ** (0.5 - self.sensitivity)))
