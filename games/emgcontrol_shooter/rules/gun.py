"""The gun. One squeeze gives a burst, so the arm is free to steer or rest while it fires."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from emgcontrol_shooter.rules.bonuses import Upgrade
from emgcontrol_shooter.rules.space import TICK_S, Body, clamp
from emgcontrol_shooter.rules.viruses import Virus

BOLT_SPEED_PX_S = 620
RANGE_PX = 360  # short of the top, so that flying up is worth its risk
BURST_S = 2.5
RELOAD_S = 0.22
SEEK_WITHIN_PX = 70  # bolts bend toward a virus this far to the side: nobody aims well 200 ms late
SEEK_RAD_S = 2.4
FAN_RAD = 0.24


@dataclass(slots=True)
class Bolt(Body):
    heading_rad: float = 0.0  # from straight up, clockwise
    damage: int = 1
    range_px: float = RANGE_PX  # still to fly

    def tick(self, lowest_first: Sequence[Virus], reach_px: float) -> Virus | None:
        """Fly on, bending toward the first virus ahead. Gives the one that it strikes, if any."""
        x, y, aim = self.x, self.y, None
        for virus in lowest_first:
            if virus.y - virus.radius < y and abs(virus.x - x) < reach_px + virus.radius:
                if self.touches(virus):
                    return virus
                if virus.y < y and not aim:
                    aim = virus
        if aim:
            turn = math.atan2(aim.x - x, y - aim.y) - self.heading_rad
            self.heading_rad += clamp(turn, -SEEK_RAD_S * TICK_S, SEEK_RAD_S * TICK_S)
        self.x += math.sin(self.heading_rad) * BOLT_SPEED_PX_S * TICK_S
        self.y -= math.cos(self.heading_rad) * BOLT_SPEED_PX_S * TICK_S
        self.range_px -= BOLT_SPEED_PX_S * TICK_S
        return None

    @property
    def spent(self) -> bool:
        return self.damage <= 0 or self.range_px <= 0 or self.y < 0


@dataclass(slots=True)
class Gun:
    upgrades: Counter[Upgrade]
    burst_s: float = 0.0  # what is left of the burst
    reload_s: float = 0.0

    @property
    def full_burst_s(self) -> float:
        return BURST_S + 1.5 * self.upgrades[Upgrade.BURST]

    @property
    def reach_px(self) -> float:
        return SEEK_WITHIN_PX + 45 * self.upgrades[Upgrade.SEEKER]

    def tick(self, muzzle: Body, trigger: bool, fanned: bool) -> list[Bolt]:
        self.burst_s = self.full_burst_s if trigger else max(0.0, self.burst_s - TICK_S)
        self.reload_s -= TICK_S
        if not self.burst_s or self.reload_s > 0:
            return []
        self.reload_s = RELOAD_S * 0.8 ** self.upgrades[Upgrade.RAPID]
        headings = (-FAN_RAD, 0.0, FAN_RAD) if fanned else (0.0,)
        damage = 1 + self.upgrades[Upgrade.HEAVY]
        return [Bolt(muzzle.x, muzzle.y - 26, 7, heading, damage) for heading in headings]
