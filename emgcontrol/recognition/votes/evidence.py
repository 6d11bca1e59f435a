"""Add up evidence per gesture; press at a threshold, and let go when evidence against adds up."""

from collections.abc import Sequence
from math import exp, log

from emgcontrol.recognition.traits import Traits


class EvidenceVote:
    def __init__(self, step_s: float, traits: Traits) -> None:
        self.sensitivity = 0.5
        self._step_s = step_s
        self._sums = [0.0] * len(traits.brief)
        self._held = 0
        self._against = self._wary = 0.0
        self._usual = None

    @property
    def evidence(self) -> Sequence[float]:
        return [
            1.0 if n == self._held else min(total / 0.04, 1.0) for n, total in enumerate(self._sums)
        ]

    def step(self, scores: Sequence[float], level: float) -> int:
        dt, ll = self._step_s, log(level + 0.1)
        self._usual = (
            ll if self._usual is None else self._usual + (ll - self._usual) * (1 - exp(-dt / 0.5))
        )
        change = max(-1, min(1, ll - self._usual))
        self._wary *= exp(-dt / 0.4)
        m = [4 * s - 2 for s in scores]
        for g in range(1, len(m)):
            d = m[g] - 0.55 + 0.26 * change
            self._sums[g] = (
                0.0 if g == self._held else max(0.0, self._sums[g] + d * dt * (0.7 if d < 0 else 1))
            )
        best = max(self._sums)
        calm = 4 ** (1 - 2 * self.sensitivity)
        if self._held:
            d = -0.6 - m[self._held]
            self._against = max(
                0.0,
                self._against
                + (d * (0.5 if d > 0 and m[0] < 0 else 1) - 1.2 * min(change, 0)) * dt,
            )
        if best > calm * (0.06 if self._held else 0.03 * (1 + self._wary)):
            self._held, self._sums, self._against = self._sums.index(best), [0.0] * len(m), 0.0
        elif self._against > 0.1:
            self._held, self._against, self._wary = 0, 0.0, 1.0
        return self._held
