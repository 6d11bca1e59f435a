"""A connection to the X server, and where each key lies on its keyboard layout."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache

from Xlib import XK, X, error
from Xlib.display import Display

from emgcontrol.core.errors import UserError
from emgcontrol.core.keys import DIGITS, FUNCTION_KEYS
from emgcontrol.outputs.backend import CHARACTERS

XK.load_keysym_group("xf86")
XK.load_keysym_group("xkb")

_KEYSYM_NAMES = {
    "ctrl": "Control_L", "shift": "Shift_L", "alt": "Alt_L", "cmd": "Super_L",
    "right_ctrl": "Control_R", "right_shift": "Shift_R", "right_alt": "Alt_R",
    "right_cmd": "Super_R", "space": "space", "enter": "Return", "tab": "Tab", "escape": "Escape",
    "backspace": "BackSpace", "delete": "Delete", "insert": "Insert", "left": "Left",
    "right": "Right", "up": "Up", "down": "Down", "home": "Home", "end": "End",
    "page_up": "Prior", "page_down": "Next", "caps_lock": "Caps_Lock", "num_lock": "Num_Lock",
    "scroll_lock": "Scroll_Lock", "print_screen": "Print", "pause": "Pause", "menu": "Menu",
    "numpad_add": "KP_Add", "numpad_subtract": "KP_Subtract", "numpad_multiply": "KP_Multiply",
    "numpad_divide": "KP_Divide", "numpad_decimal": "KP_Delete", "numpad_enter": "KP_Enter",
    "play_pause": "XF86_AudioPlay", "next_track": "XF86_AudioNext",
    "previous_track": "XF86_AudioPrev", "volume_up": "XF86_AudioRaiseVolume",
    "volume_down": "XF86_AudioLowerVolume", "mute": "XF86_AudioMute",
    **{f"numpad_{digit}": f"KP_{digit}" for digit in DIGITS},
    **{key: key.upper() for key in FUNCTION_KEYS},
}  # fmt: skip
_UNICODE_KEYSYMS = 0x0100_0000


def open_display() -> Display:
    if not os.environ.get("DISPLAY"):
        raise UserError(
            "There is no display to send keys to: DISPLAY is not set. Run this on a desktop, "
            "or try the map with `--output print`."
        )
    try:
        with redirect_stdout(sys.stderr):  # Xlib prints its warnings
            return Display()
    except (error.DisplayError, error.ConnectionClosedError, OSError, OverflowError) as cause:
        raise UserError(
            f"Cannot open the display {os.environ['DISPLAY']} ({cause}). Check DISPLAY, "
            "or try the map with `--output print`."
        ) from cause


@contextmanager
def connection_checked() -> Iterator[None]:
    try:
        yield
    except error.ConnectionClosedError as cause:
        raise UserError("The display has closed. Start again once it is back.") from cause


def character_keysym(character: str) -> int:
    return ord(character) if ord(character) < 0x100 else _UNICODE_KEYSYMS + ord(character)


@cache
def _older_keysym(character: str) -> int:
    """Layouts name letters such as Cyrillic and Polish ones by keysyms older than Unicode."""
    try:
        return ctypes.CDLL("libxkbcommon.so.0").xkb_utf32_to_keysym(ord(character))
    except (OSError, AttributeError):
        return X.NoSymbol


def key_keysym(key: str) -> int:
    if key in CHARACTERS:
        return character_keysym(CHARACTERS[key])
    return XK.string_to_keysym(_KEYSYM_NAMES[key])


class Layout:
    """Finds keysyms on the keyboard. Users switch layouts, so `refresh` before looking."""

    def __init__(self, display: Display) -> None:
        self._display = display
        self.caps_lock = False
        self._group = 0  # which of several configured layouts is active
        self._read()

    def refresh(self) -> None:
        state = self._display.screen().root.query_pointer().mask
        self.caps_lock, self._group = bool(state & X.LockMask), state >> 13 & 3
        events = [self._display.next_event() for _ in range(self._display.pending_events())]
        if any(event.type == X.MappingNotify for event in events):
            self._read()

    def find_character(self, character: str) -> tuple[int, ...]:
        """The keycodes that type this now, modifiers first; none if the layout lacks it."""
        group = self._groups[self._group]
        return group.get(character_keysym(character)) or group.get(_older_keysym(character), ())

    def find_key(self, key: str) -> tuple[int, ...]:
        """Likewise for a key. Under a Russian layout, shortcuts use the Latin one beside it."""
        keysym = key_keysym(key)
        groups = (self._groups[self._group], *self._groups)
        codes = next((group[keysym] for group in groups if keysym in group), ())
        if key == "right_alt" and not codes:
            return self._alt_gr
        return codes if key in CHARACTERS else codes[-1:]  # the keypad's digits need no Shift

    def spare_keycodes(self) -> list[int]:
        # Programs take the lowest keycode for no key at all.
        return [code for code, keysyms in list(self._keys.items())[1:] if not any(keysyms)]

    def _read(self) -> None:
        info = self._display.display.info
        rows = self._display.get_keyboard_mapping(
            info.min_keycode, info.max_keycode - info.min_keycode + 1
        )
        self._keys = {code: [*row, 0, 0, 0, 0] for code, row in enumerate(rows, info.min_keycode)}
        plain = self._level(0)
        shift = plain.get(XK.XK_Shift_L, ())
        alt_grs = [code for code, row in self._keys.items() if row[0] == XK.XK_ISO_Level3_Shift]
        self._alt_gr = tuple(alt_grs[-1:])  # the real key comes after a virtual one
        # The columns are: first layout plain and shifted, second likewise, then the AltGr levels.
        # Whose AltGr levels those are is only certain if there is one layout.
        first = self._level(1, shift) | plain
        if alt_grs and all(row[0] == row[2] or not row[2] for row in self._keys.values()):
            first = self._level(5, self._alt_gr + shift) | self._level(4, self._alt_gr) | first
        self._groups = [first, self._level(3, shift) | self._level(2), {}, {}]

    def _level(self, column: int, modifiers: tuple[int, ...] = ()) -> dict[int, tuple[int, ...]]:
        # Backwards, so that of two keys with one keysym the lower, usual one is kept.
        rows = reversed(self._keys.items())
        return {row[column]: (*modifiers, code) for code, row in rows if row[column]}
