"""The two that need no fake: a window on an X server, and standard output."""

import json
from typing import ClassVar

from tests.outputs.desks.desk import Desk, plus

WHEEL = {"button4": (0, 1), "button5": (0, -1), "button6": (-1, 0), "button7": (1, 0)}


class XServer(Desk):
    NAMES: ClassVar = {
        38: "a", 52: "z", 10: "1", 61: "slash", 65: "space", 36: "enter", 37: "ctrl", 50: "shift",
        108: "right_alt", 133: "cmd", 113: "left", 117: "page_down", 71: "f5", 104: "numpad_enter",
        172: "play_pause", "button1": "mouse_left", "button2": "mouse_middle",
        "button3": "mouse_right",
    }  # fmt: skip

    def __init__(self, window):
        super().__init__()
        self._window, self._origin = window, window.pointer

    def settle(self):
        self._window.catch_up()
        self.switches, self.scrolled, self.text = [], (0, 0), self._window.text
        self.moved = plus(self._window.pointer, -self._origin[0], -self._origin[1])
        for event in self._window.events:
            if event.name not in WHEEL:
                self.switches.append((event.keycode or event.name, event.kind == "press"))
            elif event.kind == "press":
                self.scrolled = plus(self.scrolled, *WHEEL[event.name])


class Printed(Desk):
    NAMES: ClassVar = {}

    def __init__(self, capsys):
        super().__init__()
        self._capsys = capsys

    def settle(self):
        for line in self._capsys.readouterr().out.splitlines():
            verb, rest = line.split(" ", 1)
            if verb in ("press", "release"):
                self.switches.append((rest, verb == "press"))
            elif verb == "type":
                self.text += json.loads(rest)
            elif verb == "move":
                self.moved = plus(self.moved, *map(int, rest.split()))
            elif verb == "scroll":
                self.scrolled = plus(self.scrolled, *map(int, rest.split()))
