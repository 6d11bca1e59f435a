"""What each wave sends. Viruses come in flocks: one move and one burst deal with a flock."""

from dataclasses import dataclass
from random import Random

from emgcontrol_shooter.rules import viruses
from emgcontrol_shooter.rules.space import WIDTH, clamp
from emgcontrol_shooter.rules.viruses import Kind

BOSS_EVERY = 4
# Each flock's shape, as (across, behind) for each member in the order in which they join it.
_WEDGE = ((0, 0), (-56, 44), (56, 44), (-112, 88), (112, 88), (-40, 110), (40, 110))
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


def newcomer(wave: int, classic: bool) -> Kind | None:
    """The kind that this wave is about, if any."""
    kind = viruses.BOSS if wave % BOSS_EVERY == 0 else _DEBUTS.get(wave)
    too_sudden = kind in (viruses.BOSS, viruses.PHAGE)  # where one slip ends the round
    return None if classic and too_sudden else kind


def haste(wave: int) -> float:
    """How much faster than in the first wave the viruses live."""
    return 1 + 0.1 * (wave - 1)


def toughness(kind: Kind, wave: int) -> float:
    """It outgrows every upgrade, since a round must end before the arm gives out."""
    if kind is viruses.BOSS:
        return wave / BOSS_EVERY
    return 1.0 if kind is viruses.PHAGE else 1.17 ** max(0, wave - 4)


def plan(wave: int, classic: bool, random: Random) -> list[Arrival]:
    """The wave's arrivals, in order of time."""
    known = [kind for debut in _DEBUTS if debut <= wave and (kind := newcomer(debut, classic))]
    star = newcomer(wave, classic)
    has_boss = star is viruses.BOSS
    flocks = min(4 + wave, 12)
    gap_s = max(1.8, 3.9 - 0.17 * wave)
    arrivals = []
    if has_boss:
        arrivals.append(Arrival(1.5, viruses.BOSS, WIDTH / 2, -viruses.BOSS.radius))
        flocks, gap_s = flocks // 3, gap_s * 2.6
    x = WIDTH / 2
    for flock in range(flocks):
        kind = star if star and not has_boss and flock % 3 == 0 else random.choice(known)
        x = _next_place(x, random)
        time_s = 1.0 + gap_s * (flock + has_boss)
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
        return _WEDGE[: 3 + 2 * (wave // 3)]
    if kind is viruses.WEAVER:
        return _CHAIN[: 3 + wave // 2]
    return _ROW[: 1 + wave // (9 if kind is viruses.CAPSID else 5)]
