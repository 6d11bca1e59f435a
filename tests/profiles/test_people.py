import shutil
from pathlib import Path

import pytest

from emgcontrol.core.errors import UserError
from emgcontrol.core.settings import profile_folder, update_settings
from emgcontrol.profiles.names import new_gesture_name, new_name
from emgcontrol.profiles.people import list_profiles, switch_profile

SAVED = Path(__file__).parents[1] / "saved" / "profile-1.json"


def test_personal_settings_follow_the_person_and_the_device_stays():
    update_settings(sensitivity=0.8, left_arm=True, mapping="media", source="myo")
    guest = switch_profile("Guest")
    assert (guest.sensitivity, guest.left_arm, guest.mapping, guest.source) == (
        0.5,
        False,
        "",
        "myo",
    )
    me = switch_profile("Me")
    assert (me.sensitivity, me.left_arm, me.mapping) == (0.8, True, "media")
    assert list_profiles() == ["Guest", "Me"]


@pytest.mark.parametrize("name", ["Zoë Ünal", "../../up", "a/b\\c", "CON", "李"])
def test_any_name_works_and_stays_in_the_data_folder(name, home):
    switch_profile(new_name(name, ["Me"]))
    switch_profile("Me")
    assert name in list_profiles()
    assert len(list((home / "profiles").glob("*/profile.json"))) == 2


def test_a_saved_profile_of_format_1_opens():
    profile_folder("Guest").mkdir(parents=True)
    shutil.copy(SAVED, profile_folder("Guest") / "profile.json")
    assert switch_profile("Guest").sensitivity == 0.7


@pytest.mark.parametrize(
    "damage", [("}", ""), ('"Guest"', "null"), ('"Guest"', '""'), ("false", '"no"'), ("0.7", "NaN")]
)
def test_a_damaged_profile_is_set_aside(damage):
    profile_folder("Guest").mkdir(parents=True)
    (profile_folder("Guest") / "profile.json").write_text(SAVED.read_text().replace(*damage))
    assert switch_profile("Guest").sensitivity == 0.5
    assert (profile_folder("Guest") / "profile-damaged.json").exists()


@pytest.mark.parametrize(
    ("typed", "why"),
    [(" ", "Type a name"), ("REST", "taken"), ("Wave-In", "taken"), ("x" * 41, "40")],
)
def test_a_gesture_name_that_cannot_work_is_refused(typed, why):
    with pytest.raises(UserError, match=why):
        new_gesture_name(typed, ["wave_in"])
