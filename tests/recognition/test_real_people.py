"""Fails if recognition gets worse, on the first few people of the public recordings."""

from importlib import import_module

import pytest

# By suite: the least share of clean trials, and the most strays a minute and delay in ms.
# Each is two or three trials from what is measured, since libraries' rounding moves a few.
LIMITS = {
    ("holds", 4): {"holds": (88, 0.35, 165), "rapid": (93, 1.5, 230), "unknown": (66, 2.4, 0)},
    ("again", 2): {
        "again-20s": (84, 0.7, 160),
        "again-4s": (86, 0.8, 165),
        "again-0s": (80, 1.1, 170),
    },
    ("flicks", 2): {"flicks": (93, 0.3, 330)},
}


@pytest.mark.parametrize(("group", "people"), LIMITS)
def test_presses_are_clean_calm_and_quick(shared, group, people):
    bench = import_module("benchmarks.presses")  # which imports the judge from ../shared
    scored = [bench.score_person(group, file) for file in bench.people(group)[:people]]
    for suite, (clean, strays, delay_ms) in LIMITS[group, people].items():
        figures = bench.figures(scored, suite)
        assert figures["clean"] >= clean, (suite, figures)
        assert figures["strays_per_min"] <= strays, (suite, figures)
        assert figures.get("delay_ms", 0) <= delay_ms, (suite, figures)
        assert figures.get("release_ms", 0) <= 250, (suite, figures)
