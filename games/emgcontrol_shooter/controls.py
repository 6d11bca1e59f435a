"""From actions to the ship's controls, for whichever gestures the player has."""

from collections.abc import Iterable, Mapping
from enum import StrEnum

from emgcontrol.plugin import Action, Move, Press, Release, Stick

TAP_S = 0.22  # a key that is only tapped still moves the ship


class Control(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    UP = "up"
    DOWN = "down"
    FIRE = "fire"
    PAUSE = "pause"
    SHUTTLE = "shuttle"  # a player's only gesture: each squeeze flies the other way


Pushes = dict[Control, float]  # how hard each control in use is pushed, above 0 and up to 1

_KEY_NAMES = {
    Control.LEFT: "left a pad_left",
    Control.RIGHT: "right d pad_right",
    Control.UP: "up w pad_up",
    Control.DOWN: "down s pad_down",
    Control.FIRE: "space mouse_left pad_a",
    Control.PAUSE: "p escape pad_start",
}
KEYS = {key: control for control, keys in _KEY_NAMES.items() for key in keys.split()}


def _lean(x: float, y: float) -> Pushes:
    sides = {Control.LEFT: -x, Control.RIGHT: x, Control.UP: -y, Control.DOWN: y}
    return {control: min(1.0, push) for control, push in sides.items() if push > 0}


def _meaning(action: Action) -> Pushes:
    match action:
        case Press(key) if key in KEYS:
            return {KEYS[key]: 1.0}
        case Stick(_, x, y) | Move(x, y):
            return _lean(x, y)
    return {}


class Pad:
    """What the actions so far hold down."""

    def __init__(self) -> None:
        self._held: dict[str, Pushes] = {}  # by key or stick
        self._tapped_s: dict[Control, float] = {}

    def send(self, action: Action) -> None:
        pushes = _meaning(action)
        match action:
            case Stick(side):
                self._held[f"{side} stick"] = pushes
            case Press(key):
                self._held[key] = pushes
                self._tapped_s |= dict.fromkeys(pushes, TAP_S)
            case Release(key):
                self._held.pop(key, None)
            case Move():
                self._tapped_s |= dict.fromkeys(pushes, TAP_S / 2)

    def read(self, dt_s: float) -> Pushes:
        """The pushes that count for the next `dt_s`."""
        pushes = dict.fromkeys(self._tapped_s, 1.0)
        self._tapped_s = {c: left_s - dt_s for c, left_s in self._tapped_s.items() if left_s > dt_s}
        for held in self._held.values():
            pushes |= held
        return pushes


class Keyboard(Pad):
    """Real keys, which fingers can time for themselves: a tap lasts no longer than it is made."""

    def read(self, dt_s: float) -> Pushes:
        pushes = super().read(dt_s)
        self._tapped_s = {}
        return pushes


class Scheme:
    """What each gesture does. Flying across matters most, so it borrows from other controls."""

    def __init__(self, bindings: Mapping[str, Iterable[Action]]) -> None:
        mapped = {
            gesture: controls[0]
            for gesture, actions in bindings.items()
            if (controls := [control for action in actions for control in _meaning(action)])
        }
        usable = [c for c in Control if c in mapped.values() and c is not Control.PAUSE]
        missing = [c for c in (Control.LEFT, Control.RIGHT) if c not in usable]
        spare = [c for c in usable if c not in (Control.LEFT, Control.RIGHT)]
        lone = len(usable) == 1
        self._lent: dict[Control, Control] = (
            {usable[0]: Control.SHUTTLE} if lone else dict(zip(spare, missing, strict=False))
        )
        roles = {gesture: self._lent.get(control, control) for gesture, control in mapped.items()}
        self.roles = dict(sorted(roles.items(), key=lambda item: list(Control).index(item[1])))
        self.needs_help = 0 < len(usable) <= 2

    def has(self, control: Control) -> bool:
        return control in self.roles.values()

    def gesture_for(self, control: Control) -> str | None:
        return next((gesture for gesture, role in self.roles.items() if role is control), None)

    def translate(self, pushes: Pushes) -> Pushes:
        return {self._lent.get(control, control): push for control, push in pushes.items()}
