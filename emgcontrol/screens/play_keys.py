"""Keys that tense the simulated arm. What follows from that is the real engine's work."""

from collections.abc import Sequence

import pygame

from emgcontrol.profiles.puppet import stand_in
from emgcontrol.sources.sim import SIM_KEYS, SimSource

SHORTEST_S = 0.3  # a finger taps faster than any arm makes a gesture
LIGHT_EFFORT = 0.45


def key_for(gesture: str, gestures: Sequence[str]) -> str:
    """The key that makes one of a model's gestures."""
    made = stand_in(gesture, gestures)
    return next(key for key, name in SIM_KEYS.items() if name == made).capitalize()


class SimKeys:
    """An arm makes one gesture at a time: that of the newest key. Shift makes it lightly."""

    def __init__(self, arm: SimSource) -> None:
        self._arm = arm
        self._held: list[str] = []
        self._newest, self._newest_s = "", SHORTEST_S
        self._effort = 1.0

    def handle(self, event: pygame.event.Event) -> bool:
        """True if the event was for the arm, and so must reach nothing else."""
        if event.type == pygame.WINDOWFOCUSLOST:
            self.relax()
        if event.type not in (pygame.KEYDOWN, pygame.KEYUP):
            return False
        self._effort = LIGHT_EFFORT if event.mod & pygame.KMOD_SHIFT else 1.0
        if not (gesture := SIM_KEYS.get(pygame.key.name(event.key))):
            return False
        self._held = [other for other in self._held if other != gesture]
        if event.type == pygame.KEYDOWN:
            self._held.append(gesture)
            self._newest, self._newest_s = gesture, 0.0
        return True

    def update(self, dt_s: float) -> None:
        held = self._held[-1] if self._held else None
        self._arm.tense(self._newest if self._newest_s < SHORTEST_S else held, self._effort)
        self._newest_s += dt_s

    def relax(self) -> None:
        self._held, self._newest_s = [], SHORTEST_S
        self._arm.tense(None)
