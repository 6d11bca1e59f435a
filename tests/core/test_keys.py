import sys

import pytest

from emgcontrol.core.keys import ALIASES, ALL_KEYS, canonical_key


def test_no_spelling_hides_another():
    assert [canonical_key(key) for key in ALL_KEYS] == list(ALL_KEYS)
    assert {alias: canonical_key(alias) for alias in ALIASES} == ALIASES
    assert set(ALIASES.values()) <= set(ALL_KEYS)


@pytest.mark.parametrize(
    ("platform", "key"), [("darwin", "cmd"), ("win32", "ctrl"), ("linux", "ctrl")]
)
def test_primary_is_the_modifier_of_shortcuts(monkeypatch, platform, key):
    monkeypatch.setattr(sys, "platform", platform)
    assert canonical_key("Primary") == key
