"""A player with an arm like anyone's: one gesture at a time, and it takes effect late."""

import math

from emgcontrol_shooter.controls import Control, Scheme
from emgcontrol_shooter.flight import Flight
from emgcontrol_shooter.rules import viruses
from emgcontrol_shooter.rules.gun import RANGE_PX
from emgcontrol_shooter.rules.space import WIDTH, clamp
from emgcontrol_shooter.rules.world import World

LEAD_S = 0.42  # the ship flies on for about this long after the arm lets go
SHORTEST_S, SQUEEZE_S, RELAX_S = 0.3, 0.45, 0.15
SET_OFF_PX, ARRIVED_PX = 85, 20
SIGHT_PX = RANGE_PX + 70
DANGER_S, CLEAR_PX = 2.0, 160


class Autopilot:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._control: Control | None = None
        self._effort = 0.0
        self._since_s = 0.0

    @property
    def advice(self) -> tuple[str | None, float]:
        return self._control and self._scheme.gesture_for(self._control), self._effort

    def update(self, dt_s: float, flight: Flight) -> None:
        self._since_s += dt_s
        world = flight.world
        off_px = _goal_x(world) - world.ship.x - world.ship.across.speed_px_s * LEAD_S
        if self._control is None:
            if self._since_s >= RELAX_S:
                self._begin(flight, off_px)
        elif self._is_done(flight, off_px):
            self._control, self._since_s = None, 0.0

    def _begin(self, flight: Flight, off_px: float) -> None:
        world = flight.world
        in_sight = any(virus.y + virus.radius > world.ship.y - SIGHT_PX for virus in world.viruses)
        must_fire = in_sight and world.gun.burst_s < 0.5 and not world.rules.auto_fire
        if abs(off_px) > (2.5 * SET_OFF_PX if must_fire else SET_OFF_PX):
            side = Control.RIGHT if off_px > 0 else Control.LEFT
            self._control = side if self._scheme.has(side) else Control.SHUTTLE
            self._effort, self._since_s = clamp(abs(off_px) / 300, 0.55, 1.0), 0.0
        elif must_fire:
            self._control, self._effort, self._since_s = Control.FIRE, 0.9, 0.0

    def _is_done(self, flight: Flight, off_px: float) -> bool:
        if self._control is Control.FIRE:
            return self._since_s >= SQUEEZE_S
        heading = flight.heading
        if self._control is not Control.SHUTTLE:
            heading = 1 if self._control is Control.RIGHT else -1
        return self._since_s >= SHORTEST_S and off_px * heading < ARRIVED_PX


def _goal_x(world: World) -> float:
    """Clear of whatever is about to strike, or else below the lowest virus."""
    ship = world.ship
    for virus in world.viruses:
        due_s = (ship.y - virus.y) / max(1, virus.kind.fall_px_s)
        x = virus.x + virus.drift_px_s * max(0, due_s)
        if -0.5 < due_s < DANGER_S and abs(x - ship.x) < virus.radius + 70:
            side = ship.x - x if CLEAR_PX < x < WIDTH - CLEAR_PX else WIDTH / 2 - x
            return x + math.copysign(CLEAR_PX, side)
    prey = [v for v in world.viruses if v.y < ship.y - CLEAR_PX and v.kind is not viruses.VENOM]
    if lowest := max(prey, key=lambda virus: virus.y, default=None):
        return lowest.home_x if lowest.kind is viruses.WEAVER else lowest.x
    return world.pickups[0].x if world.pickups else WIDTH / 2
