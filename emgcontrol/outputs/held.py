"""What is down, kept so that it can always be let go."""

from dataclasses import dataclass, field
from typing import Literal

from emgcontrol.core.actions import Action, Output, Press, Release, Stick


@dataclass
class Held:
    keys: list[str] = field(default_factory=list)  # in the order in which they went down
    sticks: list[Literal["left", "right"]] = field(default_factory=list)  # those off centre

    def __bool__(self) -> bool:
        return bool(self.keys or self.sticks)

    def add(self, action: Action) -> bool:
        """Note what an action puts down. True if that is news."""
        match action:
            case Press(key) if key not in self.keys:
                self.keys.append(key)
            case Stick(side, x, y) if (x or y) and side not in self.sticks:
                self.sticks.append(side)
            case _:
                return False
        return True

    def remove(self, action: Action) -> bool:
        """Note what an action lets go. True if that is news."""
        match action:
            case Release(key) if key in self.keys:
                self.keys.remove(key)
            case Stick(side, 0, 0) if side in self.sticks:
                self.sticks.remove(side)
            case _:
                return False
        return True

    def send(self, output: Output, action: Action) -> None:
        """Send an action. If that fails halfway, the key counts as down."""
        self.add(action)
        output.send(action)
        self.remove(action)

    def release(self, output: Output) -> None:
        """Let go of everything, last down first. One failure does not keep the rest down."""
        actions: list[Action] = [Release(key) for key in reversed(self.keys)]
        actions += [Stick(side, 0, 0) for side in self.sticks]
        failures = []
        for action in actions:
            try:
                self.send(output, action)
            except Exception as failure:
                failures.append(failure)
        if failures:
            raise failures[0]
