"""What each wave sends. Viruses come in flocks: one move and one burst deal with a flock."""

from dataclasses import dataclass
from random import Random

from emgcontrol_shooter.rules import viruses
from emgcontrol_shooter.rules.space import WIDTH, clamp
from emgcontrol_shooter.rules.viruses import Kind

BOSS_EVERY = 4
# Each flock's shape, as (across, behind) for each member in the order in which they join it.
_WEDGE = ((0, 0), (-56, 44), (56, 44), (0, 88), (-112, 88), (112, 88), (-56, 132), (56, 132))
_CHAIN = tuple((0, 52 * place) for place in range(8))
_ROW = ((0, 0), (96, 40), (-96, 80))
_DEBUTS = {
    1: viruses.DRIFTER,
    2: viruses.WEAVER,
    3: viruses.SPLITTER,
    5: viruses.PHAGE,
    6: viruses.CAPSID,
}


@dataclass(frozen=True)
class Arrival:
    time_s: float
    kind: Kind
    x: float
    y: float


def has_boss(wave: int) -> bool:
    return wave % BOSS_EVERY == 0


def newcomer(wave: int) -> Kind | None:
    """The kind that this wave is about, if any."""
    return viruses.BOSS if has_boss(wave) else _DEBUTS.get(wave)


def haste(wave: int) -> float:
    """How much faster than in the first wave the viruses live."""
    return 1 + 0.07 * (wave - 1)


def toughness(kind: Kind, wave: int) -> float:
    return wave / BOSS_EVERY if kind is viruses.BOSS else 1 + 0.09 * max(0, wave - 4)


def plan(wave: int, random: Random) -> list[Arrival]:
    """The wave's arrivals, in order of time."""
    known = [kind for debut, kind in _DEBUTS.items() if debut <= wave]
    flocks = min(4 + wave, 14)
    gap_s = max(2.2, 4.0 - 0.14 * wave)
    arrivals = []
    if has_boss(wave):
        arrivals.append(Arrival(1.5, viruses.BOSS, WIDTH / 2, -viruses.BOSS.radius))
        flocks, gap_s = flocks // 3, gap_s * 2.6
    x = WIDTH / 2
    for flock in range(flocks):
        kind = _DEBUTS[wave] if wave in _DEBUTS and flock % 3 == 0 else random.choice(known)
        x = _next_place(x, random)
        time_s = 1.0 + gap_s * (flock + has_boss(wave))
        arrivals += [
            Arrival(time_s, kind, clamp(x + across, 60, WIDTH - 60), -kind.radius - behind)
            for across, behind in _shape(kind, wave)
        ]
    return arrivals


def _next_place(x: float, random: Random) -> float:
    """Far enough from the last flock to take a move, near enough for one move to do."""
    step = random.choice((-1, 1)) * random.uniform(170, 360)
    return x + step if 110 < x + step < WIDTH - 110 else x - step


def _shape(kind: Kind, wave: int) -> tuple[tuple[int, int], ...]:
    if kind is viruses.DRIFTER:
        return _WEDGE[: 3 + wave // 2]
    if kind is viruses.WEAVER:
        return _CHAIN[: 3 + wave // 3]
    return _ROW[: 1 + wave // (9 if kind is viruses.CAPSID else 5)]
