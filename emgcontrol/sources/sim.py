"""`sim`: a simulated armband. `sim:auto` makes each gesture in turn by itself."""

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import STANDARD_GESTURES
from emgcontrol.sources.muscles import CHANNELS, RATE, Muscles
from emgcontrol.sources.pacing import Pacer
from emgcontrol.sources.source import SourceInfo, SourceOptions

SIM_KEYS = {
    "left": "wave_in",
    "right": "wave_out",
    "up": "radial",
    "down": "ulnar",
    "space": "fist",
    "f": "spread",
    "t": "double_tap",
}
SEED = 1  # not that of the training recording, so that a model meets fresh signal
AUTO_TURN_SAMPLES = round(1.5 * RATE)  # each rest and each gesture


class SimSource:
    gestures = STANDARD_GESTURES

    def __init__(self, target: str, options: SourceOptions) -> None:
        if target.lower() not in ("", "auto"):
            raise UserError(f"The simulator has no mode '{target}'. Use sim or sim:auto.")
        self._auto = bool(target)
        self._muscles = Muscles(SEED)
        self._pacer = Pacer(RATE, options.speed)
        self._position = 0

    def tense(self, gesture: str | None, effort: float = 1.0) -> None:
        """Make a gesture with an effort from 0 to 1 until told otherwise. None relaxes."""
        self._muscles.tense(gesture, effort)

    def fidget(self, on: bool) -> None:
        """Start or stop everyday movement, which is unlike any gesture."""
        self._muscles.fidgeting = on

    def open(self) -> SourceInfo:
        return SourceInfo("Simulated armband", RATE, CHANNELS, simulated=True, live=False)

    def read(self, timeout_s: float) -> Floats:
        due = self._pacer.wait(timeout_s)
        if not self._auto:
            return self._muscles.run(due)
        parts: list[Floats] = [np.empty((0, CHANNELS))]
        end = self._position + due
        while self._position < end:
            turn, into_turn = divmod(self._position, AUTO_TURN_SAMPLES)
            self.tense(self.gestures[turn // 2 % len(self.gestures)] if turn % 2 else None)
            count = min(end - self._position, AUTO_TURN_SAMPLES - into_turn)
            parts.append(self._muscles.run(count))
            self._position += count
        return np.concatenate(parts)

    def close(self) -> None:
        pass
