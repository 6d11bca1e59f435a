"""The shooter's rules, a tick at a time."""

import math
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emgcontrol_shooter.rules import ship, viruses, waves
from emgcontrol_shooter.rules.bonuses import POWER_S, Pickup, Power, Upgrade
from emgcontrol_shooter.rules.space import TICK_S, Intent, ground_y
from emgcontrol_shooter.rules.world import FULL_HEALTH, LIVES, Rules, World

REST, FIRE = Intent(), Intent(fire=True)
LEFT, RIGHT, UP, DOWN = Intent(x=-1), Intent(x=1), Intent(y=-1), Intent(y=1)


def run(world, seconds, intent=REST):
    return [news for _ in range(round(seconds / TICK_S)) for news in world.tick(intent)]


def staged(*placed, **rules):
    """A wave that holds only these viruses, and one far off that keeps it from ending."""
    world = World(Rules(**rules), seed=0)
    world.phase, world.wave = "wave", 1
    world.viruses = [viruses.hatch(viruses.DRIFTER, 60, -9000), *placed]
    return world


def on_ship():
    return viruses.hatch(viruses.DRIFTER, ship.Ship().x, ship.Ship().y)


def on_earth():
    return viruses.hatch(viruses.DRIFTER, 100, ground_y(100))


def play_through(seed, moves):
    world = World(Rules(), seed)
    world.next_wave()
    return world, [news for intent in moves for news in run(world, 1, intent)]


@settings(max_examples=10)
@given(
    st.integers(0, 99), st.lists(st.sampled_from([REST, FIRE, LEFT, RIGHT, UP, DOWN]), max_size=12)
)
def test_the_same_seed_and_moves_give_the_same_round(seed, moves):
    (world, news), (again, news_again) = play_through(seed, moves), play_through(seed, moves)
    assert (world.ship, world.viruses, world.score, news) == (
        again.ship,
        again.viruses,
        again.score,
        news_again,
    )
    assert ship.LEFT <= world.ship.x <= ship.RIGHT
    assert ship.TOP <= world.ship.y <= ship.BOTTOM


def test_another_seed_sends_other_waves():
    assert play_through(1, [REST] * 2)[0].viruses != play_through(2, [REST] * 2)[0].viruses


@pytest.mark.parametrize("first", [LEFT, RIGHT, UP, DOWN])
@pytest.mark.parametrize("turn", [-1, 1])
def test_one_gesture_after_another_flies_at_a_slant(first, turn):
    second = Intent(x=first.y * turn, y=first.x * turn)
    world = staged()
    world.ship.y = 355
    run(world, 0.3, first)
    run(world, 0.2)  # the gap between two gestures
    x, y = world.ship.x, world.ship.y
    run(world, 0.4, second)
    heading = math.atan2(world.ship.y - y, world.ship.x - x)
    wanted = math.atan2(first.y + second.y, first.x + second.x)
    assert abs(math.degrees(heading - wanted)) < 22.5  # nearer to the diagonal than to an axis


def test_a_gesture_after_a_rest_flies_straight():
    world = staged()
    run(world, 0.4, LEFT)
    run(world, 1)
    x = world.ship.x
    run(world, 0.5, UP)
    assert world.ship.x == pytest.approx(x, abs=1)


def test_speed_follows_effort_and_gentle_is_slower():
    def flown_px(push, **rules):
        world = staged(**rules)
        run(world, 0.8, Intent(x=push))
        return world.ship.x - ship.Ship().x

    assert flown_px(0.5) == pytest.approx(flown_px(1) / 2)
    assert 0 < flown_px(1, gentle=True) < 0.9 * flown_px(1)


def test_one_squeeze_fires_a_burst_that_finds_a_virus_to_the_side():
    world = staged(viruses.hatch(viruses.DRIFTER, ship.Ship().x + 70, 280))
    news = run(world, 0.05, FIRE) + run(world, 3)
    assert sum(each.kind == "shot" for each in news) > 8
    assert (world.kills, world.score) == (1, viruses.DRIFTER.points)
    assert not run(world, 1)


def test_a_virus_stopped_high_up_counts_double_and_a_streak_multiplies():
    world = staged(viruses.hatch(viruses.DRIFTER, ship.Ship().x, 40))
    world.streak = 20
    run(world, 0.7, FIRE)
    assert not world.score  # it is out of range from the bottom
    world.ship.y = 300
    run(world, 0.6, FIRE)
    assert world.score == viruses.DRIFTER.points * 2 * 3


def test_a_splitter_leaves_two_spores():
    world = staged(viruses.hatch(viruses.SPLITTER, ship.Ship().x, 300))
    while not world.kills:
        world.tick(FIRE)
    assert [virus.kind for virus in world.viruses[1:]] == [viruses.SPORE] * 2


def test_a_phage_gives_time_to_get_out_of_its_way():
    phage = viruses.hatch(viruses.PHAGE, ship.Ship().x, viruses.HOVER_Y)
    world = staged(phage)
    run(world, 1.5)
    assert phage.taking_aim and phage.y == viruses.HOVER_Y
    run(world, 2)
    assert world.lives == LIVES - 1


def test_the_boss_sheds_spores_and_spits_once_wounded():
    boss = viruses.hatch(viruses.BOSS, 480, viruses.HOVER_Y)
    world = staged(boss)
    run(world, 4.1)
    assert {virus.kind for virus in world.viruses[2:]} == {viruses.SPORE}
    boss.health = 10
    run(world, 4)
    assert viruses.VENOM in {virus.kind for virus in world.viruses}


def test_a_flock_costs_one_life_and_each_landing_hurts_earth():
    world = staged(on_ship(), on_ship(), on_earth(), on_earth())
    run(world, 0.5)
    assert (world.lives, world.earth, world.phase) == (LIVES - 1, FULL_HEALTH - 16, "wave")


@pytest.mark.parametrize("virus", [on_ship, on_earth])
def test_classic_ends_when_a_virus_reaches_earth_or_the_ship(virus):
    world = staged(virus(), classic=True)
    run(world, 0.1)
    assert world.phase == "over"


def test_a_round_that_nobody_plays_is_lost():
    world = World(Rules(classic=True), 0)
    world.next_wave()
    run(world, 20)
    assert (world.phase, world.wave) == ("over", 1)


def with_power(power, *placed):
    world = staged(*placed)
    world.earth = 50
    world.pickups.append(Pickup(world.ship.x, world.ship.y, 26, power))
    world.tick(REST)
    return world


def test_power_ups():
    assert with_power(Power.HEAL).earth == 70
    assert with_power(Power.PULSE, viruses.hatch(viruses.DRIFTER, 60, 60)).kills == 1

    fanned = with_power(Power.FAN)
    fanned.tick(FIRE)
    assert len(fanned.bolts) == 3

    frozen = with_power(Power.FREEZE, virus := viruses.hatch(viruses.DRIFTER, 60, 0))
    run(frozen, 1)
    assert virus.y < viruses.DRIFTER.fall_px_s / 2

    shielded = with_power(Power.SHIELD)
    for lives in (LIVES, LIVES - 1):  # while it lasts, and after
        shielded.viruses.append(on_ship())
        run(shielded, POWER_S)
        assert shielded.lives == lives


def test_the_rest_after_a_wave_lasts_until_an_upgrade_is_chosen():
    world = staged()
    world.viruses = []
    run(world, 20)
    assert (world.phase, len(world.offer), world.score) == ("rest", 2, 200)
    world.next_wave(Upgrade.HEAVY)
    world.tick(FIRE)
    assert (world.wave, world.bolts[0].damage) == (2, 2)


def test_later_waves_are_harder_and_bring_every_kind():
    def health_a_second(wave):
        arrivals = [each for seed in range(9) for each in waves.plan(wave, False, Random(seed))]
        health = sum(each.kind.health * waves.toughness(each.kind, wave) for each in arrivals)
        return health / arrivals[-1].time_s

    def kinds(classic):
        plans = (waves.plan(wave, classic, Random(0)) for wave in range(1, 7))
        return {arrival.kind.name for plan in plans for arrival in plan}

    assert health_a_second(1) < health_a_second(5) < health_a_second(9) < health_a_second(13)
    assert kinds(classic=True) == {"drifter", "weaver", "splitter", "capsid"}
    assert kinds(classic=False) == kinds(classic=True) | {"phage", "boss"}
