import pytest

from emgcontrol.core.actions import Move, Press, Release, Text
from emgcontrol.core.errors import UserError
from emgcontrol.outputs import macos
from emgcontrol.outputs.macos import MacOutput, MacWatcher
from emgcontrol.outputs.watcher import Window
from tests.outputs.desks.quartz import GERMAN

CLICK = [Press("mouse_left"), Release("mouse_left")]
CLICK_STATE, DELTA_X, DELTA_Y, LEFT_DRAGGED = 1, 4, 5, 6
SHIFT, COMMAND = 1 << 17, 1 << 20


def send(*actions):
    output = MacOutput()
    for action in actions:
        output.send(action)


def test_the_permission_is_checked_first(quartz):
    quartz.trusted = False
    with pytest.raises(UserError, match="Accessibility"):
        MacOutput()


def test_a_shortcut_with_shift_keeps_its_letter_and_carries_its_modifiers(quartz):
    send(Press("cmd"), Press("shift"), Press("t"))
    assert quartz.posted[-1] == {"key": 0x11, "down": True, "flags": COMMAND | SHIFT}


def test_keys_follow_the_layout(quartz):
    quartz.layout = GERMAN
    send(Press("z"), Press("slash"))
    assert [code for code, _ in quartz.switches] == [0x10, 0x38, 0x1A]


def test_clicks_in_a_row_are_counted_until_the_pointer_moves(quartz, monkeypatch):
    monkeypatch.setattr(macos.time, "monotonic", lambda: 0.0)
    send(*CLICK, *CLICK, Move(9, 0), *CLICK)
    assert [event.get(CLICK_STATE) for event in quartz.posted] == [1, 1, 2, 2, None, 1, 1]


def test_motion_with_a_button_down_is_a_drag_and_tells_games_how_far(quartz):
    send(Press("mouse_left"), Move(3, -4))
    assert [quartz.posted[-1][key] for key in ("mouse", DELTA_X, DELTA_Y)] == [LEFT_DRAGGED, 3, -4]


def test_text_keeps_whole_characters(quartz):
    send(Text("é😀"))
    assert quartz.text == "é😀"


def test_the_watcher_tells_the_window_and_the_keys(quartz):
    watcher = MacWatcher()
    assert watcher.focus() == Window()
    quartz.windows = [
        {"kCGWindowLayer": 25, "kCGWindowOwnerPID": 1, "kCGWindowOwnerName": "Control Centre"},
        {"kCGWindowLayer": 0, "kCGWindowOwnerPID": 7, "kCGWindowOwnerName": "Safari"},
    ]
    assert watcher.focus() == Window(7, "", "Safari")
    quartz.titles[7], quartz.physical = "News", {0x3B, 0x6F}
    assert watcher.focus() == Window(7, "News", "Safari")
    assert watcher.keys_down(["ctrl", "shift", "f12", "a"]) == {"ctrl", "f12"}
