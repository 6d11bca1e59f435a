"""Power-ups, which fall during a wave, and upgrades, which are chosen between waves."""

import math
from dataclasses import dataclass
from enum import Enum, StrEnum

from emgcontrol_shooter.rules.space import TICK_S, Body

POWER_S = 10.0
SINK_PX_S = 70
PULL_PX_S = 260


class Power(StrEnum):
    FAN = "fan"
    SHIELD = "shield"
    FREEZE = "freeze"
    PULSE = "pulse"
    HEAL = "heal"


class Upgrade(Enum):
    RAPID = "Rapid fire", "The gun fires a quarter faster", 3
    HEAVY = "Heavy bolts", "Each bolt hits harder", 2
    SEEKER = "Seekers", "Bolts find viruses further off", 3
    BURST = "Long burst", "One squeeze fires 1.5 s longer", 2
    MAGNET = "Magnet", "Power-ups come to you", 2
    VACCINE = "Vaccine", "Earth regains 35 health", math.inf
    SPARE = "Spare ship", "One more life", math.inf

    def __init__(self, title: str, effect: str, limit: float) -> None:
        self.title, self.effect, self.limit = title, effect, limit


@dataclass(slots=True)
class Pickup(Body):
    power: Power

    def tick(self, ship: Body, pull_within_px: float) -> None:
        """It sinks to the ship's row, so those who cannot fly upward get it too."""
        distance = math.hypot(ship.x - self.x, ship.y - self.y)
        if 0 < distance < pull_within_px:
            self.x += (ship.x - self.x) / distance * PULL_PX_S * TICK_S
            self.y += (ship.y - self.y) / distance * PULL_PX_S * TICK_S
        else:
            self.y += SINK_PX_S * TICK_S
