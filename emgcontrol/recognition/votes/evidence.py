"""Add up evidence per gesture; press at a threshold, and release at a lower one."""

from collections.abc import Sequence

from emgcontrol.recognition.traits import Traits


class EvidenceVote:
    def __init__(self, step_s: float, traits: Traits, *, press_s: float = 0.12) -> None:
        self.sensitivity = 0.5
        self._step_s, self._press_s = step_s, press_s
        self._sums_s = [0.0] * len(traits.brief)
        self._held = 0

    @property
    def evidence(self) -> Sequence[float]:
        return [total / self._press_s for total in self._sums_s]

    def step(self, scores: Sequence[float], level: float) -> int:
        self._sums_s = [
            min(max(total + (2 * score - 1) * self._step_s, 0.0), self._press_s * 1.2)
            for total, score in zip(self._sums_s, scores, strict=True)
        ]
        self._sums_s[0] = 0.0
        if self._sums_s[self._held] <= 0:
            best = max(self._sums_s)
            self._held = self._sums_s.index(best) if best >= self._press_s else 0
        return self._held
