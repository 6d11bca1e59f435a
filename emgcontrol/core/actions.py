"""What the mapper asks of an output, and what an output must offer."""

from dataclasses import dataclass
from typing import Literal, Protocol


@dataclass(frozen=True, slots=True)
class Press:
    key: str  # a name from `core.keys`: "a", "ctrl", "page_down", "mouse_left", "pad_a"


@dataclass(frozen=True, slots=True)
class Release:
    key: str


@dataclass(frozen=True, slots=True)
class Move:
    """Move the pointer from where it is. Right and down are positive."""

    dx_px: int
    dy_px: int


@dataclass(frozen=True, slots=True)
class Scroll:
    """Turn the wheel. Right and up are positive."""

    dx_notches: int
    dy_notches: int


@dataclass(frozen=True, slots=True)
class Stick:
    """Hold a gamepad stick here until told otherwise: -1 to 1, right and down positive."""

    side: Literal["left", "right"]
    x: float
    y: float


@dataclass(frozen=True, slots=True)
class Text:
    """Type these characters, whatever the keyboard layout."""

    text: str


Action = Press | Release | Move | Scroll | Stick | Text


class Output(Protocol):
    """Where actions go. The runner releases whatever is held before it calls `close`."""

    def send(self, action: Action) -> None: ...

    def close(self) -> None: ...
