"""Keys and mouse on X11, all through XTEST, so that programs take them for a real device's.

This speaks to python-xlib, as pynput does. pynput itself sends letters as synthetic events that
many programs ignore, and has no relative motion.
"""

import time
from collections.abc import Sequence
from contextlib import suppress

from Xlib import X, error

from emgcontrol.core.actions import Action
from emgcontrol.core.errors import UserError
from emgcontrol.outputs.backend import Backend
from emgcontrol.outputs.x11_layout import (
    Layout,
    character_keysym,
    connection_checked,
    key_keysym,
    open_display,
)

# Buttons are numbered below 8 and keys from 8 up, so one number names either.
_BUTTONS = {"mouse_left": 1, "mouse_middle": 2, "mouse_right": 3}
_WHEEL_UP, _WHEEL_DOWN, _WHEEL_LEFT, _WHEEL_RIGHT = 4, 5, 6, 7
_NO_KEY = 8
_LOOKUP_S = 0.2  # how long a program may take to look up what a borrowed key meant


class X11Output(Backend[int]):
    def __init__(self) -> None:
        super().__init__()
        self._display = open_display()
        if not self._display.has_extension("XTEST"):
            self._display.close()
            raise UserError("This X server lacks XTEST. Turn that on, or use `--output uinput`.")
        self._layout = Layout(self._display)
        self._borrowed: dict[int, float] = {}  # keycode: when it was last used, in seconds
        self._layout_is_fresh = False
        self._refresh_layout()

    def send(self, action: Action) -> None:
        self._layout_is_fresh = False
        with connection_checked():
            super().send(action)
            self._display.flush()

    def close(self) -> None:
        with suppress(error.ConnectionClosedError):
            for keycode in self._borrowed:
                self._rebind(keycode, X.NoSymbol)
            self._display.sync()
            self._display.close()

    def _codes(self, key: str) -> Sequence[int]:
        if key in _BUTTONS:
            return [_BUTTONS[key]]
        self._refresh_layout()
        return self._layout.find_key(key) or self._borrow(key_keysym(key))

    def _switch(self, code: int, down: bool) -> None:
        if code < _NO_KEY:
            self._display.xtest_fake_input(X.ButtonPress if down else X.ButtonRelease, code)
        else:
            self._display.xtest_fake_input(X.KeyPress if down else X.KeyRelease, code)
        if code in self._borrowed:
            self._borrowed[code] = time.monotonic()

    def _type(self, character: str) -> None:
        self._refresh_layout()
        caps_lock = self._layout.find_key("caps_lock") if self._layout.caps_lock else ()
        codes = self._layout.find_character(character) or self._borrow(character_keysym(character))
        for tapped in (caps_lock, codes, caps_lock):
            self._tap(tapped)

    def _move(self, dx_px: int, dy_px: int) -> None:
        relative = True
        self._display.xtest_fake_input(X.MotionNotify, relative, x=dx_px, y=dy_px)

    def _scroll(self, dx_notches: int, dy_notches: int) -> None:
        for _ in range(abs(dy_notches)):
            self._tap([_WHEEL_UP if dy_notches > 0 else _WHEEL_DOWN])
        for _ in range(abs(dx_notches)):
            self._tap([_WHEEL_RIGHT if dx_notches > 0 else _WHEEL_LEFT])

    def _refresh_layout(self) -> None:
        if self._layout_is_fresh:  # a long text would else wait for the server at every letter
            return
        self._layout_is_fresh = True
        # The server reports the layout of the keyboard that was used last, and XTEST's may differ
        # from the real one's. This release reaches no window, but makes XTEST the last.
        self._switch(_NO_KEY, False)
        self._layout.refresh()

    def _borrow(self, keysym: int) -> Sequence[int]:
        """Put a keysym that the layout lacks on a key that has no other use."""
        held = {code for codes in self._down.values() for code in codes}
        oldest_first = sorted(self._borrowed.keys() - held, key=self._borrowed.__getitem__)
        free = self._layout.spare_keycodes() or oldest_first
        if not free:
            raise UserError("The keyboard layout lacks a key that the map uses. Bind another.")
        self._rebind(free[0], keysym)
        self._borrowed[free[0]] = time.monotonic()
        return free[:1]

    def _rebind(self, keycode: int, keysym: int) -> None:
        if keycode in self._borrowed:
            self._display.sync()
            time.sleep(max(0, self._borrowed[keycode] + _LOOKUP_S - time.monotonic()))
        self._display.change_keyboard_mapping(keycode, [(keysym,) * 4])
        self._layout_is_fresh = False
