from contextlib import closing
from ctypes.util import find_library

import pytest

from emgcontrol.core.actions import Press, Release, Stick, Text
from emgcontrol.core.keys import KEYBOARD_KEYS, PAD_BUTTONS
from emgcontrol.outputs.choosing import open_output, require_gamepad
from tests.xwindow import set_layout

ABS_X, ABS_Y, ABS_RX, ABS_RZ, ABS_HAT0X = 0, 1, 3, 5, 16


@pytest.fixture
def output(kernel):
    with closing(open_output("uinput")) as opened:
        yield opened
    assert not kernel.devices


@pytest.fixture
def pad(kernel, output):
    assert len(kernel.devices) == 1, "no gamepad until a map needs one"
    require_gamepad(output)
    return next(device for device in kernel.devices.values() if device.ids == (0x045E, 0x028E))


def test_sticks_are_proportional(output, pad):
    output.send(Stick("left", 0.5, -1))
    output.send(Stick("right", -0.25, 0))
    assert [pad.axes[axis] for axis in (ABS_X, ABS_Y, ABS_RX)] == [16384, -32767, -8192]
    output.send(Stick("left", 0, 0))
    assert pad.axes[ABS_X] == pad.axes[ABS_Y] == 0


def test_every_pad_button_does_something_and_comes_back(kernel, output, pad):
    states = set()
    for button in PAD_BUTTONS:
        output.send(Press(button))
        states.add((*kernel.down, *(axis for axis in pad.axes.items() if axis[1])))
        output.send(Release(button))
        assert not kernel.down and not any(pad.axes.values())
    assert len(states - {()}) == len(PAD_BUTTONS)
    assert ((ABS_RZ, 255),) in states


def test_the_cross_returns_to_the_end_that_is_still_held(output, pad):
    for action in (Press("pad_left"), Press("pad_right"), Release("pad_right")):
        output.send(action)
    assert pad.axes[ABS_HAT0X] == -1


def test_text_that_the_layout_lacks_is_skipped_with_a_warning(kernel, output, caplog):
    output.send(Text("h語i"))
    assert kernel.text == "hi"
    assert "not on the keyboard layout" in caplog.text


def test_letters_follow_the_layout_that_the_x_server_tells(kernel, window):
    set_layout("de")
    with closing(open_output("uinput")) as output:
        for action in (Press("z"), Release("z"), Text("@")):
            output.send(action)
    assert [code for code, down in kernel.switches if down] == [21, 100, 16]  # Y; AltGr, Q


def test_letters_beyond_latin_1_are_found_on_their_own_layout(kernel, window):
    if not find_library("xkbcommon"):
        pytest.skip("needs libxkbcommon")
    set_layout("ru")
    with closing(open_output("uinput")) as output:
        output.send(Text("дА"))
    assert [code for code, down in kernel.switches if down] == [38, 42, 33]  # L; Shift, F


def test_the_codes_are_those_that_x11_has_for_the_same_keys(kernel, output, window):
    """X11's keycodes are the kernel's plus 8. Its layouts give F13 to F20 other meanings."""
    keys = [key for key in KEYBOARD_KEYS if key not in [f"f{number}" for number in range(13, 21)]]
    with closing(open_output("x11")) as x11:
        for action in (action for key in keys for action in (Press(key), Release(key))):
            output.send(action)
            x11.send(action)
    window.catch_up()
    assert [code + 8 for code, _ in kernel.switches] == [event.keycode for event in window.events]
