"""One round. The same seed and the same intents always give the same round."""

from collections import Counter
from dataclasses import dataclass
from random import Random
from typing import Literal

from emgcontrol_shooter.rules import viruses, waves
from emgcontrol_shooter.rules.bonuses import POWER_S, Pickup, Power, Upgrade
from emgcontrol_shooter.rules.gun import Bolt, Gun
from emgcontrol_shooter.rules.ship import Ship
from emgcontrol_shooter.rules.space import TICK_S, Happening, Intent, ground_y
from emgcontrol_shooter.rules.viruses import Virus

FULL_HEALTH = 100
LIVES, MOST_LIVES = 3, 5
SAFE_S = 2.5
REST_S = 5.0
STREAK_STEP, TOP_MULTIPLIER = 10, 5
KILLS_PER_PICKUP = 14
HIGH_KILL_Y = 120  # a virus stopped above this line counts double
GENTLE_PACE = 0.7


@dataclass(frozen=True)
class Rules:
    classic: bool = False  # the round ends when a virus reaches Earth or the ship
    gentle: bool = False
    auto_fire: bool = False


class World:
    def __init__(self, rules: Rules, seed: int) -> None:
        self.rules = rules
        self.phase: Literal["practice", "wave", "rest", "over"] = "practice"
        self.phase_s = 0.0
        self.wave = self.score = self.kills = self.streak = 0
        self.lives = 1 if rules.classic else LIVES
        self.earth = FULL_HEALTH
        self.flawless = True  # no harm done in this wave
        self.upgrades: Counter[Upgrade] = Counter()
        self.offer: list[Upgrade] = []
        self.powers: dict[Power, float] = {}  # seconds left
        self.ship, self.gun = Ship(), Gun(self.upgrades)
        self.viruses: list[Virus] = []
        self.bolts: list[Bolt] = []
        self.pickups: list[Pickup] = []
        self._seed = seed
        self._luck = Random(seed)
        self._arrivals: list[waves.Arrival] = []
        self._news: list[Happening] = []

    @property
    def multiplier(self) -> int:
        return min(TOP_MULTIPLIER, 1 + self.streak // STREAK_STEP)

    @property
    def bonus(self) -> int:
        """For clearing this wave."""
        return self.wave * (200 if self.flawless else 50)

    @property
    def pace(self) -> float:
        return GENTLE_PACE if self.rules.gentle else 1.0

    def next_wave(self, upgrade: Upgrade | None = None) -> None:
        """End the practice or the rest, with one of the upgrades on offer."""
        if upgrade is Upgrade.VACCINE:
            self._heal(35)
        elif upgrade is Upgrade.SPARE:
            self.lives += 1
        elif upgrade:
            self.upgrades[upgrade] += 1
        self.wave += 1
        self.phase, self.phase_s, self.flawless = "wave", 0.0, True
        self.offer, self.viruses = [], []
        self._arrivals = waves.plan(
            self.wave, self.rules.classic, Random(f"{self._seed}/{self.wave}")
        )
        self._news.append(Happening("wave"))

    def end(self) -> None:
        self.phase, self.phase_s = "over", 0.0
        self._news.append(Happening("over", self.ship.x, self.ship.y))

    def tick(self, intent: Intent) -> list[Happening]:
        """Move on by `TICK_S`."""
        self.phase_s += TICK_S
        if self.phase != "over":
            self.ship.tick(intent, self.pace**0.5)
            self._shoot(intent.fire)
            self._move_viruses()
            self._collect()
            self._move_on()
        news, self._news = self._news, []
        return news

    def _shoot(self, trigger: bool) -> None:
        trigger = trigger or (self.rules.auto_fire and bool(self.viruses))
        if fired := self.gun.tick(self.ship, trigger, Power.FAN in self.powers):
            self.bolts += fired
            self._news.append(Happening("shot", self.ship.x, self.ship.y))
        reach_px = self.gun.reach_px
        in_sight = sorted((v for v in self.viruses if v.y > 0), key=lambda virus: -virus.y)
        for bolt in self.bolts:
            if (struck := bolt.tick(in_sight, reach_px)) and struck.health > 0:
                damage = min(bolt.damage, struck.health)
                bolt.damage -= damage  # what is left of a heavy bolt flies on
                self._news.append(Happening("hit", bolt.x, bolt.y, struck.kind.name))
                self._wound(struck, damage)
        self.bolts = [bolt for bolt in self.bolts if not bolt.spent]

    def _wound(self, virus: Virus, damage: int) -> None:
        virus.health -= damage
        virus.hurt_s = 0.08
        if virus.health > 0:
            return
        self._remove(virus)
        self.viruses += virus.remains()
        points = virus.kind.points * self.multiplier * (2 if virus.y < HIGH_KILL_Y else 1)
        self._news.append(Happening("kill", virus.x, virus.y, virus.kind.name, points))
        if self.phase == "practice":
            return
        self.score += points
        self.kills += 1
        self.streak += 1
        if self.kills % KILLS_PER_PICKUP == 0 and not self.rules.classic:
            powers = [p for p in Power if p is not Power.HEAL or self.earth < FULL_HEALTH]
            self.pickups.append(Pickup(virus.x, virus.y, 26, self._luck.choice(powers)))

    def _remove(self, virus: Virus) -> None:
        self.viruses = [other for other in self.viruses if other is not virus]

    def _move_viruses(self) -> None:
        while self._arrivals and self._arrivals[0].time_s <= self.phase_s * self.pace:
            due = self._arrivals.pop(0)
            toughness = waves.toughness(due.kind, self.wave)
            self.viruses.append(viruses.hatch(due.kind, due.x, due.y, toughness=toughness))
        frost = 0.35 if Power.FREEZE in self.powers else 1.0
        dt_s = TICK_S * self.pace * waves.haste(self.wave) * frost
        for virus in list(self.viruses):
            virus.age_s += dt_s
            virus.hurt_s -= TICK_S
            self.viruses += virus.kind.move(virus, dt_s, self.ship) or []
            if virus.y + virus.radius / 2 >= ground_y(virus.x):
                self._land(virus)
            elif self.phase == "wave" and virus.touches(self.ship):
                self._ram(virus)

    def _land(self, virus: Virus) -> None:
        self._remove(virus)
        if virus.kind.harm:
            self.earth = 0 if self.rules.classic else max(0, self.earth - virus.kind.harm)
            self.streak, self.flawless = 0, False
            self._news.append(Happening("earth_hit", virus.x, ground_y(virus.x), virus.kind.name))

    def _ram(self, virus: Virus) -> None:
        if Power.SHIELD not in self.powers:
            if self.ship.safe_s:
                return
            self.lives -= 1
            self.ship.safe_s = SAFE_S
            self.streak, self.flawless = 0, False
            self._news.append(Happening("ship_hit", self.ship.x, self.ship.y))
        if virus.kind is not viruses.BOSS:
            self._wound(virus, virus.health)

    def _collect(self) -> None:
        if self.phase == "wave":  # a rest does not use them up
            self.powers = {p: left - TICK_S for p, left in self.powers.items() if left > TICK_S}
        pull_px = 110 + 200 * self.upgrades[Upgrade.MAGNET] if self.phase == "wave" else 2000
        for pickup in list(self.pickups):
            pickup.tick(self.ship, pull_px)
            if pickup.touches(self.ship):
                self.pickups.remove(pickup)
                self._news.append(Happening("pickup", pickup.x, pickup.y, pickup.power))
                self._empower(pickup.power)
            elif pickup.y > ground_y(pickup.x):
                self.pickups.remove(pickup)

    def _empower(self, power: Power) -> None:
        if power is Power.HEAL:
            self._heal(20)
        elif power is Power.PULSE:
            for virus in [virus for virus in self.viruses if virus.y > 0]:
                self._wound(virus, 6)
        else:
            self.powers[power] = POWER_S

    def _heal(self, health: int) -> None:
        self.earth = min(FULL_HEALTH, self.earth + health)

    def _move_on(self) -> None:
        if self.lives <= 0 or self.earth <= 0:
            self.end()
        elif self.phase == "wave" and not self.viruses and not self._arrivals:
            self.score += self.bonus
            self.phase, self.phase_s = "rest", 0.0
            self.offer = [] if self.rules.classic else self._draw_upgrades()
            self._news.append(Happening("cleared"))
        elif self.phase == "rest" and not self.offer and self.phase_s >= REST_S:
            self.next_wave()

    def _draw_upgrades(self) -> list[Upgrade]:
        useless = {
            Upgrade.BURST: self.rules.auto_fire,
            Upgrade.VACCINE: self.earth > 80,
            Upgrade.SPARE: self.lives >= MOST_LIVES,
        }
        useful = [u for u in Upgrade if self.upgrades[u] < u.limit and not useless.get(u)]
        return self._luck.sample(useful, min(2, len(useful)))
