"""The X11 output and watcher, against a real server and a real window."""

from contextlib import closing

import pytest
from Xlib import X

from emgcontrol.core.actions import Press, Release, Text
from emgcontrol.core.errors import UserError
from emgcontrol.core.keys import KEYBOARD_KEYS
from emgcontrol.outputs.watcher import Window
from emgcontrol.outputs.x11 import X11Output
from emgcontrol.outputs.x11_watcher import X11Watcher
from tests.xwindow import XWindow, set_layout, wait_until


def send(*actions):
    with closing(X11Output()) as output:
        for action in actions:
            output.send(action)


def taps(*keys):
    return [action for key in keys for action in (Press(key), Release(key))]


def pressed(window):
    return [stroke[1:] for stroke in window.strokes if stroke[0] == "+"]


def test_every_key_takes_the_xtest_path(window):
    send(*taps(*KEYBOARD_KEYS))
    assert len(window.strokes) == 2 * len(KEYBOARD_KEYS)
    assert not any(event.synthetic for event in window.events)


def test_named_keys_arrive_as_their_keysyms(window):
    keys = {"page_down": "Next", "enter": "Return", "cmd": "Super_L", "f13": "F13"}
    keys |= {"play_pause": "XF86AudioPlay", "grave": "grave", "numpad_add": "KP_Add"}
    send(*taps(*keys))
    assert pressed(window) == list(keys.values())


@pytest.mark.parametrize(
    ("layout", "key", "keysyms", "keycode"),
    [
        ("de", "z", ["z"], 29),
        ("de", "slash", ["Shift_L", "slash"], 16),
        ("de", "left_bracket", ["ISO_Level3_Shift", "bracketleft"], 17),
        ("de", "right_alt", ["ISO_Level3_Shift"], 108),
        ("fr", "a", ["a"], 24),
        ("fr", "1", ["Shift_L", "1"], 10),
    ],
)
def test_keys_are_found_on_other_layouts(window, layout, key, keysyms, keycode):
    set_layout(layout)
    send(*taps(key))
    assert pressed(window) == keysyms
    assert window.events[len(keysyms) - 1].keycode == keycode
    assert not window.anything_down


@pytest.mark.parametrize("layout", ["de", "fr", "ru", "us,de"])
def test_text_is_typed_on_any_layout(window, layout):
    set_layout(layout)
    send(Text(text := "Yz q@{1}/ äÉß²€ 語^`\n"))
    assert window.strokes and window.text == text


def test_the_active_one_of_two_layouts_counts(window):
    set_layout("us,de", "-option", "grp:sclk_toggle")
    send(*taps("scroll_lock", "z"), Text("y@"))
    assert window.strokes and window.text == "zy@"


def test_shortcuts_keep_their_latin_place_under_a_russian_layout(window):
    set_layout("us,ru", "-option", "grp:sclk_toggle")
    send(*taps("scroll_lock", "c"))
    assert window.strokes and window.events[-1].keycode == 54


def test_a_layout_of_the_real_keyboard_alone_does_not_mislead(window):
    devices = window.display.xinput_query_device(0).devices
    xtest = next(each.deviceid for each in devices if "XTEST keyboard" in each.name)
    set_layout("de")
    set_layout("us", "-device", str(xtest))
    send(*taps("z"))
    assert pressed(window) == ["z"]


def test_text_ignores_caps_lock_and_leaves_it_on(window):
    send(*taps("caps_lock"), Text("aBé"), *taps("c"))
    assert window.strokes and window.text == "aBéC"


def test_more_foreign_letters_than_spare_keys_leave_the_layout_as_it_was(window):
    before = [list(row[:2]) for row in window.display.get_keyboard_mapping(8, 248)]
    send(Text(text := "".join(map(chr, range(0x4E00, 0x4E20)))))
    assert window.strokes and window.text == text
    assert [list(row[:2]) for row in window.display.get_keyboard_mapping(8, 248)] == before


def test_a_key_goes_up_though_the_layout_changed_while_it_was_down(window):
    with closing(X11Output()) as output:
        output.send(Press("z"))
        window.await_strokes(1)
        set_layout("de")
        for action in (Release("z"), *taps("z")):
            output.send(action)
    assert window.strokes and [event.keycode for event in window.events] == [52, 52, 29, 29]


def test_a_key_that_needs_shift_leaves_a_held_shift_down(window):
    set_layout("de")
    send(Press("shift"), *taps("slash", "a"), Release("shift"))
    assert window.strokes == ["+Shift_L", "+slash", "-slash", "+A", "-A", "-Shift_L"]


@pytest.mark.parametrize("display", ["", "no display"])
def test_no_display_is_a_user_error(monkeypatch, display):
    monkeypatch.setenv("DISPLAY", display)
    with pytest.raises(UserError, match="--output print"):
        X11Output()


def test_the_watcher_tells_the_window_in_focus(window):
    with closing(X11Watcher()) as watcher:
        with XWindow("Café — [.*] $(x)", "firefox") as other:
            assert watcher.focus() == Window(other.window.id, "Café — [.*] $(x)", "firefox Firefox")
        child = window.window.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        child.map()
        child.set_input_focus(X.RevertToParent, X.CurrentTime)
        window.display.sync()
        assert watcher.focus() == Window(window.window.id, "Target", "target Target")
        window.display.set_input_focus(X.NONE, X.RevertToNone, X.CurrentTime)
        window.display.sync()
        assert watcher.focus() == Window()


def test_the_watcher_sees_a_brief_key_while_a_game_has_grabbed_the_keyboard(window):
    window.window.grab_keyboard(False, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime)
    with closing(X11Watcher()) as watcher:
        send(*taps("f12"))
        assert wait_until(lambda: watcher.keys_down(["f12", "a"])) == {"f12"}
        wait_until(lambda: not watcher.keys_down(["f12"]))
