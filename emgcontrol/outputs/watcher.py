"""What a desktop can tell: which window has the focus, and which keys are down."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True, slots=True)
class Window:
    handle: int = 0  # the same for as long as the window lives; 0 if none has the focus
    title: str = ""
    application: str = ""


class Watcher(Protocol):
    def focus(self) -> Window: ...

    def keys_down(self, among: Iterable[str]) -> set[str]:
        """Those of the keys that are down now or, if the system tells, since the last call."""

    def close(self) -> None: ...
