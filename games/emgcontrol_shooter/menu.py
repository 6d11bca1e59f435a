"""A row of choices that gestures can work: steer to move along it, fire to choose."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from emgcontrol_shooter.controls import Control, Pushes

SETTLE_S = 0.5  # a gesture meant for the ship must not land in a menu that has just opened
HOLD_S = 1.1
STEPS = {Control.LEFT: -1, Control.UP: -1, Control.RIGHT: 1, Control.DOWN: 1, Control.SHUTTLE: 1}


@dataclass(frozen=True)
class Choice:
    label: str
    act: Callable[[], object]
    detail: str = ""
    is_on: Callable[[], bool] | None = None  # for a switch


class Menu:
    """With no gesture for fire, a short gesture moves along and a long one chooses."""

    def __init__(self, choices: Sequence[Choice], *, by_holding: bool) -> None:
        self.choices = choices
        self.by_holding = by_holding
        self.index = 0
        self.held_s = 0.0
        self._age_s = 0.0
        self._armed = False  # the arm has been at rest since the last thing it did here
        self._step = 0

    def move(self, step: int) -> None:
        self.index = (self.index + step) % len(self.choices)

    def choose(self) -> None:
        self.choices[self.index].act()

    def update(self, dt_s: float, pushes: Pushes) -> None:
        self._age_s += dt_s
        step = next((STEPS[control] for control in pushes if control in STEPS), 0)
        if not pushes:
            self.move(self._step)
            self._armed, self._step, self.held_s = self._age_s >= SETTLE_S, 0, 0.0
        elif not self._armed:
            return
        elif Control.FIRE in pushes or self.held_s >= HOLD_S:
            self._armed, self._step, self.held_s = False, 0, 0.0
            self.choose()
        elif self.by_holding:
            self._step = step
            self.held_s += dt_s
        else:
            self._armed = False
            self.move(step)
