"""The ship, made for a controller that gives one gesture at a time, and late."""

import math
from dataclasses import dataclass, field

from emgcontrol_shooter.rules.space import TICK_S, WIDTH, Body, Intent, clamp

LEFT, RIGHT, TOP, BOTTOM = 36, WIDTH - 36, 130, 580
TOP_SPEED_PX_S = 400
THRUST_S = 0.09  # the time constants of speeding up, ...
GLIDE_S = 0.16  # ... of stopping, ...
CARRY_S = 1.1  # ... and of a glide that a gesture along the other axis keeps up
CARRY_WITHIN_S = 0.35  # how soon that gesture must follow


@dataclass(slots=True)
class Axis:
    """Speed along one axis. Left and then at once up flies up and to the left."""

    speed_px_s: float = 0.0
    carried_px_s: float = 0.0
    idle_s: float = math.inf

    def tick(self, push: float, turning: bool, top_px_s: float) -> None:
        if push:
            self._approach(clamp(push, -1, 1) * top_px_s, THRUST_S)
            self.carried_px_s, self.idle_s = self.speed_px_s, 0.0
        elif turning and self.idle_s <= CARRY_WITHIN_S:
            self.carried_px_s *= 1 - TICK_S / CARRY_S
            self._approach(self.carried_px_s, THRUST_S)
        else:
            self.idle_s += TICK_S
            self._approach(0.0, GLIDE_S)

    def _approach(self, speed_px_s: float, within_s: float) -> None:
        self.speed_px_s += (speed_px_s - self.speed_px_s) * TICK_S / within_s


@dataclass(slots=True)
class Ship(Body):
    x: float = WIDTH / 2
    y: float = 548
    radius: float = 17  # smaller than it looks: a graze is forgiven
    across: Axis = field(default_factory=Axis)
    down: Axis = field(default_factory=Axis)
    safe_s: float = 0.0  # nothing harms it for a moment after a hit

    def tick(self, intent: Intent, pace: float) -> None:
        top_px_s = TOP_SPEED_PX_S * pace
        self.across.tick(intent.x, bool(intent.y), top_px_s)
        self.down.tick(intent.y, bool(intent.x), top_px_s * 0.8)
        self.x = clamp(self.x + self.across.speed_px_s * TICK_S, LEFT, RIGHT)
        self.y = clamp(self.y + self.down.speed_px_s * TICK_S, TOP, BOTTOM)
        self.safe_s = max(0.0, self.safe_s - TICK_S)

    def pushes_wall(self, intent: Intent) -> bool:
        return (intent.x < 0 and self.x <= LEFT) or (intent.x > 0 and self.x >= RIGHT)
