import pytest

from emgcontrol.core.actions import Press, Release, Text
from emgcontrol.outputs.backend import InputRefused
from emgcontrol.outputs.watcher import Window
from emgcontrol.outputs.windows import WindowsOutput, WindowsWatcher
from tests.outputs.desks.win32 import GERMAN


@pytest.mark.parametrize(
    ("key", "code"),
    [
        ("w", 0x11), ("up", 0xE048), ("numpad_8", 0x48), ("delete", 0xE053), ("numpad_0", 0x52),
        ("right_ctrl", 0xE01D), ("right_shift", 0x36), ("f10", 0x44), ("f13", 0x64),
        ("numpad_divide", 0xE035), ("pause", "vk 13"), ("num_lock", "vk 90"),
    ],
)  # fmt: skip
def test_keys_go_as_scan_codes_extended_where_they_must_be(win32, key, code):
    WindowsOutput().send(Press(key))
    assert win32.down == {code}


@pytest.mark.parametrize(
    ("key", "codes"), [("z", [0x15]), ("slash", [0x2A, 0x08]), ("left_bracket", [0xE038, 0x09])]
)
def test_keys_follow_the_layout_of_the_program_in_front(win32, key, codes):
    win32.layout = GERMAN
    WindowsOutput().send(Press(key))
    assert [code for code, _ in win32.switches] == codes


def test_text_goes_as_unicode(win32):
    WindowsOutput().send(Text("é語😀"))
    assert win32.text == "é語😀"


def test_a_refused_release_is_an_error_and_can_be_tried_again(win32):
    output = WindowsOutput()
    output.send(Press("a"))
    win32.blocked = True
    with pytest.raises(InputRefused, match="administrator"):
        output.send(Release("a"))
    win32.blocked = False
    output.send(Release("a"))
    assert win32.strokes == ["+a", "-a"]


def test_the_watcher_tells_the_window_and_the_keys(win32):
    watcher = WindowsWatcher()
    assert watcher.focus() == Window(0x10042, "Untitled", "notepad.exe")
    assert not win32.open_handles
    win32.front, win32.physical = (0, "", ""), {0xA3, 0x7B}
    assert watcher.focus() == Window()
    assert watcher.keys_down(["ctrl", "right_ctrl", "f12"]) == {"right_ctrl", "f12"}
