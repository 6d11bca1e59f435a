"""The kinds of virus, and how each moves."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from emgcontrol_shooter.rules.space import WIDTH, Body, clamp

MARGIN = 60
HOVER_Y = 150
WARNING_S = 1.6  # a phage shows where it will strike for long enough to get out, late as we are


@dataclass(frozen=True)
class Kind:
    name: str
    radius: float
    health: int
    fall_px_s: float
    points: int
    harm: int  # to Earth
    move: Callable[["Virus", float, Body], "list[Virus] | None"]  # may give birth to others


@dataclass(slots=True)
class Virus(Body):
    kind: Kind
    health: int
    full_health: int
    home_x: float
    age_s: float = 0.0
    timer_s: float = 0.0
    drift_px_s: float = 0.0
    hurt_s: float = field(default=0.0, compare=False)

    @property
    def taking_aim(self) -> bool:
        return self.kind is PHAGE and 0 < self.timer_s < WARNING_S

    def remains(self) -> list["Virus"]:
        """What is left when it is shot."""
        if self.kind is not SPLITTER:
            return []
        return [hatch(SPORE, self.x + side * 14, self.y, side * 90) for side in (-1, 1)]


def hatch(kind: Kind, x: float, y: float, drift_px_s: float = 0.0, toughness: float = 1.0) -> Virus:
    health = round(kind.health * toughness)
    return Virus(x, y, kind.radius, kind, health, health, home_x=x, drift_px_s=drift_px_s)


def _fall(virus: Virus, dt_s: float, ship: Body) -> None:
    virus.y += virus.kind.fall_px_s * dt_s
    virus.x = clamp(virus.x + virus.drift_px_s * dt_s, MARGIN / 2, WIDTH - MARGIN / 2)


def _scatter(virus: Virus, dt_s: float, ship: Body) -> None:
    virus.drift_px_s *= 1 - dt_s
    _fall(virus, dt_s, ship)


def _weave(virus: Virus, dt_s: float, ship: Body) -> None:
    virus.y += virus.kind.fall_px_s * dt_s
    virus.x = clamp(virus.home_x, 150, WIDTH - 150) + 100 * math.sin(virus.y / 60)


def _stalk(virus: Virus, dt_s: float, ship: Body) -> None:
    """Come down a little, slide toward the ship, give warning, and dive."""
    if virus.y < HOVER_Y:
        virus.y += 60 * dt_s
        virus.x += clamp(ship.x - virus.x, -40, 40) * dt_s
        return
    virus.timer_s += dt_s
    if virus.timer_s > WARNING_S:
        virus.y += virus.kind.fall_px_s * dt_s


def _besiege(virus: Virus, dt_s: float, ship: Body) -> list[Virus]:
    """Sway, sink, and shed spores; once wounded, spit at the ship as well."""
    virus.y += (70 if virus.y < HOVER_Y else virus.kind.fall_px_s) * dt_s
    virus.x = WIDTH / 2 + 270 * math.sin(virus.age_s * 0.3)
    virus.timer_s += dt_s
    if virus.timer_s < 4.0:
        return []
    virus.timer_s = 0.0
    below = virus.y + virus.radius
    brood = [hatch(SPORE, virus.x + side * 50, below - 20, side * 70) for side in (-1, 1)]
    if virus.health < virus.full_health * 0.6:
        flight_s = max(1.0, (ship.y - below) / VENOM.fall_px_s)
        brood.append(hatch(VENOM, virus.x, below, (ship.x - virus.x) / flight_s))
    return brood


def _hang(virus: Virus, dt_s: float, ship: Body) -> None:
    """A practice target keeps above the ship, so that it cannot be missed."""
    virus.x += (ship.x + virus.drift_px_s - virus.x) * 3 * dt_s
    virus.y += (max(40.0, ship.y - 240) - virus.y) * 3 * dt_s


DRIFTER = Kind("drifter", 24, 1, 46, 10, 8, _fall)
WEAVER = Kind("weaver", 22, 1, 50, 20, 8, _weave)
SPLITTER = Kind("splitter", 30, 4, 38, 30, 12, _fall)
SPORE = Kind("spore", 14, 1, 54, 10, 4, _scatter)
PHAGE = Kind("phage", 22, 2, 230, 50, 6, _stalk)
CAPSID = Kind("capsid", 36, 10, 27, 80, 20, _fall)
BOSS = Kind("boss", 84, 100, 5, 1000, 100, _besiege)
VENOM = Kind("venom", 12, 3, 130, 10, 0, _fall)
TARGET = Kind("target", 24, 1, 0, 0, 0, _hang)
KINDS = (DRIFTER, WEAVER, SPLITTER, SPORE, PHAGE, CAPSID, BOSS, VENOM, TARGET)
