"""Keys and mouse on macOS.

Keys go through pynput. The mouse and text go straight to Quartz, since pynput gives no relative
motion and no double click, and cuts characters such as emoji in half.
"""

import math
import sys
import time
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

from emgcontrol.core.errors import UserError
from emgcontrol.core.keys import MOUSE_BUTTONS
from emgcontrol.outputs.backend import CHARACTERS, Backend
from emgcontrol.outputs.watcher import Window

_PYNPUT_NAMES = {
    "right_ctrl": "ctrl_r", "right_shift": "shift_r", "right_alt": "alt_r", "right_cmd": "cmd_r",
    "escape": "esc", "play_pause": "media_play_pause", "next_track": "media_next",
    "previous_track": "media_previous", "volume_up": "media_volume_up",
    "volume_down": "media_volume_down", "mute": "media_volume_mute",
    "print_screen": "f13", "scroll_lock": "f14", "pause": "f15",  # the keys in their places
}  # fmt: skip
_KEY_CODES = {
    "insert": 0x72, "num_lock": 0x47, "menu": 0x6E, "numpad_add": 0x45, "numpad_subtract": 0x4E,
    "numpad_multiply": 0x43, "numpad_divide": 0x4B, "numpad_decimal": 0x41, "numpad_enter": 0x4C,
    "numpad_8": 0x5B, "numpad_9": 0x5C, **{f"numpad_{digit}": 0x52 + digit for digit in range(8)},
}  # fmt: skip
_US_KEYS = "asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm.\t `"  # in the order of their codes
_LEVELS = {0: (), 0x2: ("shift",), 0x8: ("alt",), 0xA: ("alt", "shift")}  # UCKeyTranslate's states
_BUTTON_NAMES = dict(zip(MOUSE_BUTTONS, ("Left", "Right", "Other"), strict=True))
_DOUBLE_CLICK_S = 0.5
_TITLE_TIMEOUT_S = 0.05


def _framework(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError as cause:
        raise UserError(
            f"The macos output cannot work on {sys.platform} ({cause}). Use `--output auto`."
        ) from cause


def _key_table() -> dict[str, list[Any]]:
    """For each key that is named for its character, the pynput keys that give it."""
    keyboard, darwin = import_module("pynput.keyboard"), import_module("pynput._util.darwin")
    # By code, not by character: pynput cannot find a letter while Shift is held.
    by_code = keyboard.KeyCode.from_vk
    found: dict[str, list[Any]] = {}
    with darwin.keycode_context() as context:
        for state, modifiers in _LEVELS.items():
            for code in range(len(_US_KEYS)):
                keys = [*(keyboard.Key[name] for name in modifiers), by_code(code)]
                found.setdefault(darwin.keycode_to_string(context, code, state), keys)
    return {
        key: found.get(character, [by_code(_US_KEYS.index(character))])
        for key, character in CHARACTERS.items()
    }


def _named_key(key: str) -> Any:
    keyboard = import_module("pynput.keyboard")
    if key in _KEY_CODES:
        return keyboard.KeyCode.from_vk(_KEY_CODES[key])
    return keyboard.Key[_PYNPUT_NAMES.get(key, key)]


class MacOutput(Backend[Any]):
    def __init__(self) -> None:
        super().__init__()
        if not _framework("HIServices").AXIsProcessTrusted():
            raise UserError(
                "macOS would drop every key, as this program lacks the Accessibility permission. "
                "In System Settings › Privacy & Security › Accessibility, turn on the terminal "
                "that runs emgcontrol. Then open that terminal again."
            )
        self._quartz = _framework("Quartz")
        self._keyboard = import_module("pynput.keyboard").Controller()
        self._characters = _key_table()
        self._clicks = 0  # in a row, which macOS leaves to the sender to count
        self._last_click = ("", -math.inf)  # button, and time in seconds

    def close(self) -> None:
        pass

    def _codes(self, key: str) -> Sequence[Any]:
        if key in MOUSE_BUTTONS:
            return [key]
        return self._characters.get(key) or [_named_key(key)]

    def _switch(self, code: Any, down: bool) -> None:
        if not isinstance(code, str):
            self._keyboard.touch(code, down)
            return
        if down:
            button, time_s = self._last_click
            again = button == code and time.monotonic() - time_s < _DOUBLE_CLICK_S
            self._clicks = self._clicks + 1 if again else 1
            self._last_click = (code, time.monotonic())
        self._post_mouse(code, "Down" if down else "Up", ClickState=self._clicks)

    def _type(self, character: str) -> None:
        for down in (True, False):
            event = self._quartz.CGEventCreateKeyboardEvent(None, 0, down)
            units = len(character.encode("utf-16-le")) // 2
            self._quartz.CGEventKeyboardSetUnicodeString(event, units, character)
            self._quartz.CGEventSetFlags(event, 0)
            self._post(event)

    def _move(self, dx_px: int, dy_px: int) -> None:
        self._last_click = ("", -math.inf)
        button = next((key for key in self._down if key in MOUSE_BUTTONS), None)
        self._post_mouse(button, "Dragged" if button else "Moved", DeltaX=dx_px, DeltaY=dy_px)

    def _scroll(self, dx_notches: int, dy_notches: int) -> None:
        lines = self._quartz.kCGScrollEventUnitLine
        left = -dx_notches
        self._post(self._quartz.CGEventCreateScrollWheelEvent(None, lines, 2, dy_notches, left))

    def _post_mouse(self, button: str | None, change: str, **fields: int) -> None:
        quartz = self._quartz
        now = quartz.CGEventGetLocation(quartz.CGEventCreate(None))
        place = (now.x + fields.get("DeltaX", 0), now.y + fields.get("DeltaY", 0))
        kind = getattr(quartz, f"kCGEvent{_BUTTON_NAMES[button] if button else ''}Mouse{change}")
        number = MOUSE_BUTTONS.index(button) if button else 0
        event = quartz.CGEventCreateMouseEvent(None, kind, place, number)
        for name, value in fields.items():
            field = getattr(quartz, f"kCGMouseEvent{name}")
            quartz.CGEventSetIntegerValueField(event, field, value)
        self._post(event)

    def _post(self, event: Any) -> None:
        self._quartz.CGEventPost(self._quartz.kCGHIDEventTap, event)


class MacWatcher:
    def __init__(self) -> None:
        self._quartz, self._services = _framework("Quartz"), _framework("HIServices")
        self._characters = _key_table()

    def focus(self) -> Window:
        quartz = self._quartz
        front_to_back = quartz.CGWindowListCopyWindowInfo(
            quartz.kCGWindowListOptionOnScreenOnly, quartz.kCGNullWindowID
        )
        for window in front_to_back or ():
            if window["kCGWindowLayer"] == 0:  # not the menu bar, the Dock or an overlay
                process_id = int(window["kCGWindowOwnerPID"])
                application = str(window.get("kCGWindowOwnerName", ""))
                return Window(process_id, self._title(process_id), application)
        return Window()

    def keys_down(self, among: Iterable[str]) -> set[str]:
        return {key for key in among if self._is_down(key)}

    def close(self) -> None:
        pass

    def _is_down(self, key: str) -> bool:
        found = self._characters[key][-1] if key in self._characters else _named_key(key)
        code = getattr(found, "value", found).vk
        hardware = self._quartz.kCGEventSourceStateHIDSystemState
        return bool(self._quartz.CGEventSourceKeyState(hardware, code))

    def _title(self, process_id: int) -> str:
        """The window list has titles only for those who may record the screen, so ask the app."""
        found = self._services.AXUIElementCreateApplication(process_id)
        for attribute in ("AXFocusedWindow", "AXTitle"):
            self._services.AXUIElementSetMessagingTimeout(found, _TITLE_TIMEOUT_S)
            failure, found = self._services.AXUIElementCopyAttributeValue(found, attribute, None)
            if failure or found is None:
                return ""
        return str(found)
