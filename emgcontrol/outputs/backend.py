"""What the outputs of all operating systems share. Each adds a few primitives."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, TypeVar

from emgcontrol.core.actions import Action, Move, Press, Release, Scroll, Stick, Text
from emgcontrol.core.errors import UserError
from emgcontrol.core.keys import DIGITS, LETTERS, PAD_BUTTONS, PUNCTUATION

Code = TypeVar("Code")  # a physical key or button, as the system names it

# Keys that are named for their character, and so lie elsewhere on each layout.
CHARACTERS = {**{key: key for key in (*LETTERS, *DIGITS)}, **PUNCTUATION}
_TYPED_AS_KEYS = {"\n": "enter", "\t": "tab", " ": "space"}

# The scan code of each character on a US keyboard. Linux and Windows number these keys alike.
_US_ROWS = {0x02: "1234567890-=", 0x10: "qwertyuiop[]", 0x1E: "asdfghjkl;'`", 0x2B: "\\zxcvbnm,./"}
US_SCAN_CODES = {
    character: code for first, row in _US_ROWS.items() for code, character in enumerate(row, first)
}

NO_GAMEPAD = "Only `--output uinput`, on Linux, has a gamepad. Use that, or a map of keys."


class InputRefused(UserError):
    """The system takes no input for now, as on a lock screen. It may later."""


class Backend(ABC, Generic[Code]):
    has_gamepad = False

    def __init__(self) -> None:
        self._down: dict[str, Sequence[Code]] = {}  # as pressed: the layout may change meanwhile

    def send(self, action: Action) -> None:
        match action:
            case Press(key) | Release(key) if key in PAD_BUTTONS and not self.has_gamepad:
                raise UserError(NO_GAMEPAD)
            case Press(key) if key not in self._down:
                self._down[key] = self._codes(key)
                self._switch_all(self._down[key], True, owner=key)
            case Release(key):  # the guardian releases what it never pressed
                self._switch_all(self._down.get(key) or self._codes(key), False, owner=key)
                self._down.pop(key, None)
            case Move(dx_px, dy_px):
                self._move(dx_px, dy_px)
            case Scroll(dx_notches, dy_notches):
                self._scroll(dx_notches, dy_notches)
            case Stick():
                self._lean(action)
            case Text(text):
                for character in text.replace("\r\n", "\n"):
                    if character in _TYPED_AS_KEYS:
                        self._tap(self._codes(_TYPED_AS_KEYS[character]))
                    else:
                        self._type(character)

    def _tap(self, codes: Sequence[Code]) -> None:
        try:
            self._switch_all(codes, True)
        finally:
            self._switch_all(codes, False)

    def _switch_all(self, codes: Sequence[Code], down: bool, owner: str = "") -> None:
        """Leaves alone what another key holds: on a German layout, `slash` too needs Shift."""
        taken = [code for key, held in self._down.items() if key != owner for code in held]
        for code in codes if down else reversed(codes):
            if code not in taken:
                self._switch(code, down)

    def _lean(self, stick: Stick) -> None:
        raise UserError(NO_GAMEPAD)

    @abstractmethod
    def _codes(self, key: str) -> Sequence[Code]:
        """What must go down, in order, to give this key on the current layout."""

    @abstractmethod
    def _switch(self, code: Code, down: bool) -> None: ...

    @abstractmethod
    def _type(self, character: str) -> None: ...

    @abstractmethod
    def _move(self, dx_px: int, dy_px: int) -> None: ...

    @abstractmethod
    def _scroll(self, dx_notches: int, dy_notches: int) -> None: ...
