"""The field of play, and what passes in and out of the rules. Lengths are in field pixels."""

from dataclasses import dataclass
from typing import Literal

WIDTH, HEIGHT = 960, 720
TICK_S = 1 / 120
EARTH_TOP, EARTH_RADIUS = 622, 1500


def ground_y(x: float) -> float:
    """Where Earth's curved surface lies below `x`."""
    return EARTH_TOP + (x - WIDTH / 2) ** 2 / (2 * EARTH_RADIUS)


def clamp(value: float, low: float, high: float) -> float:
    return max(low, min(high, value))


@dataclass(slots=True)
class Body:
    x: float
    y: float
    radius: float

    def touches(self, other: "Body") -> bool:
        reach = self.radius + other.radius
        dy = self.y - other.y
        return -reach < dy < reach and (self.x - other.x) ** 2 + dy * dy < reach * reach


@dataclass(frozen=True, slots=True)
class Intent:
    """What the player asks for during one tick. `x` and `y` run from -1 to 1; down is positive."""

    x: float = 0.0
    y: float = 0.0
    fire: bool = False


@dataclass(frozen=True, slots=True)
class Happening:
    """Something to show and to sound."""

    kind: Literal[
        "shot",
        "hit",
        "kill",
        "ship_hit",
        "earth_hit",
        "pickup",
        "wave",
        "cleared",
        "taught",
        "over",
    ]
    x: float = WIDTH / 2
    y: float = HEIGHT / 2
    subject: str = ""  # the kind of virus or power-up
    points: int = 0
