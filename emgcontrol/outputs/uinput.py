"""A virtual keyboard, mouse and gamepad in the Linux kernel. They reach Wayland and every game."""

import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from evdev import AbsInfo, UInput, UInputError, ecodes
from evdev.ecodes import EV_ABS, EV_KEY, EV_REL

from emgcontrol.core.actions import Stick
from emgcontrol.core.errors import UserError
from emgcontrol.core.keys import KEYBOARD_KEYS, MOUSE_BUTTONS
from emgcontrol.outputs.backend import CHARACTERS, US_SCAN_CODES, Backend
from emgcontrol.outputs.x11_layout import Layout, connection_checked, open_display

log = logging.getLogger(__name__)

DEVICE_PATH = "/dev/uinput"
ACCESS_HELP = """\
To grant access, run:

  echo 'KERNEL=="uinput", SUBSYSTEM=="misc", TAG+="uaccess", OPTIONS+="static_node=uinput"' \\
    | sudo tee /etc/udev/rules.d/60-emgcontrol.rules
  echo uinput | sudo tee /etc/modules-load.d/emgcontrol.conf
  sudo modprobe uinput && sudo udevadm control --reload && sudo udevadm trigger

This lets every program that you run, not only emgcontrol, type and click in any window.
To take it back, delete those two files and restart the computer."""


class Switch(NamedTuple):
    kind: int
    code: int
    value: int = 1  # while it is down
    on_pad: bool = False


_ODD_NAMES = {
    "ctrl": "LEFTCTRL", "shift": "LEFTSHIFT", "alt": "LEFTALT", "cmd": "LEFTMETA",
    "right_cmd": "RIGHTMETA", "escape": "ESC", "print_screen": "SYSRQ", "menu": "COMPOSE",
    "numpad_add": "KPPLUS", "numpad_subtract": "KPMINUS", "numpad_multiply": "KPASTERISK",
    "numpad_divide": "KPSLASH", "numpad_decimal": "KPDOT",
    "next_track": "NEXTSONG", "previous_track": "PREVIOUSSONG",
}  # fmt: skip
_PAD_NAMES = {
    "a": "A", "b": "B", "x": "X", "y": "Y", "start": "START", "select": "SELECT", "home": "MODE",
    "lb": "TL", "rb": "TR", "ls": "THUMBL", "rs": "THUMBR",
}  # fmt: skip
_SHIFTED_ON_US = dict(zip('!@#$%^&*()_+{}:"~|<>?', "1234567890-=[];'`\\,./", strict=True))
_X11_KEYCODE_OFFSET = 8
_TYPING_PAUSE_S = 0.001  # the kernel's queue is short, and drops what the desktop has not yet read
_STICK_RANGE, _TRIGGER_RANGE = 32767, 255
_STICK_AXES = {"left": (ecodes.ABS_X, ecodes.ABS_Y), "right": (ecodes.ABS_RX, ecodes.ABS_RY)}


def _named_key(key: str) -> int:
    if key in MOUSE_BUTTONS:
        return ecodes.ecodes[key.replace("mouse", "btn").upper()]
    name = _ODD_NAMES.get(key) or key.replace("numpad", "kp").replace("_", "").upper()
    return ecodes.ecodes[f"KEY_{name}"]


_KEYS = {key: _named_key(key) for key in (*KEYBOARD_KEYS, *MOUSE_BUTTONS) if key not in CHARACTERS}
_PAD_KEYS = {f"pad_{key}": ecodes.ecodes[f"BTN_{name}"] for key, name in _PAD_NAMES.items()}
_SWITCHES = {
    **{key: Switch(EV_KEY, code) for key, code in _KEYS.items()},
    **{key: Switch(EV_KEY, code, on_pad=True) for key, code in _PAD_KEYS.items()},
    "pad_lt": Switch(EV_ABS, ecodes.ABS_Z, _TRIGGER_RANGE, on_pad=True),
    "pad_rt": Switch(EV_ABS, ecodes.ABS_RZ, _TRIGGER_RANGE, on_pad=True),
    "pad_left": Switch(EV_ABS, ecodes.ABS_HAT0X, -1, on_pad=True),
    "pad_right": Switch(EV_ABS, ecodes.ABS_HAT0X, 1, on_pad=True),
    "pad_up": Switch(EV_ABS, ecodes.ABS_HAT0Y, -1, on_pad=True),
    "pad_down": Switch(EV_ABS, ecodes.ABS_HAT0Y, 1, on_pad=True),
}
# The main block, and the extra keys of ISO, Brazilian and Japanese keyboards.
_TYPING_KEYS = {*range(ecodes.KEY_1, ecodes.KEY_SPACE), ecodes.KEY_102ND, ecodes.KEY_RO}
_TYPING_KEYS |= {ecodes.KEY_YEN, ecodes.KEY_RIGHTALT}


class _Device(UInput):
    def _find_device(self, fd: int) -> Any:
        """evdev would wait two seconds for leave to read the new device, which we never do."""
        return None


def _create(name: str, events: dict[int, Any], **identity: Any) -> UInput:
    try:
        return _Device(events, name=name, devnode=DEVICE_PATH, **identity)
    except (UInputError, OSError) as cause:
        raise UserError(f"Cannot make a virtual input device: {cause}. {ACCESS_HELP}") from cause


class UinputOutput(Backend[Switch]):
    has_gamepad = True
    needs_guardian = False  # the kernel lets go of a device's keys when its process dies

    def __init__(self) -> None:
        super().__init__()
        axes = [ecodes.REL_X, ecodes.REL_Y, ecodes.REL_WHEEL, ecodes.REL_HWHEEL]
        keys = sorted({*_KEYS.values(), *_TYPING_KEYS})
        self._desk = _create("emgcontrol keyboard and mouse", {EV_KEY: keys, EV_REL: axes})
        self._pad: UInput | None = None
        # The kernel knows positions, not characters. X11 or XWayland can tell what is where.
        self._display = None
        with suppress(UserError):
            self._display = open_display()
        self._layout = Layout(self._display) if self._display else None
        if not self._layout:
            log.info("No X server tells the keyboard layout, so letters are placed as in the US.")

    def plug_in_gamepad(self) -> UInput:
        """Only maps that use a gamepad get one, since games change their ways on seeing it."""
        if self._pad is None:
            ranges = dict.fromkeys(sum(_STICK_AXES.values(), ()), (-_STICK_RANGE, _STICK_RANGE))
            ranges |= dict.fromkeys((ecodes.ABS_Z, ecodes.ABS_RZ), (0, _TRIGGER_RANGE))
            ranges |= dict.fromkeys((ecodes.ABS_HAT0X, ecodes.ABS_HAT0Y), (-1, 1))
            axes = [(axis, AbsInfo(0, low, high, 0, 0, 0)) for axis, (low, high) in ranges.items()]
            events = {EV_KEY: list(_PAD_KEYS.values()), EV_ABS: axes}
            # The ids and controls of an Xbox 360 pad, which games know without being set up.
            self._pad = _create(
                "emgcontrol gamepad", events, vendor=0x045E, product=0x028E, version=0x0110
            )
        return self._pad

    def close(self) -> None:
        self._desk.close()
        if self._pad:
            self._pad.close()
        if self._display:
            with suppress(UserError), connection_checked():
                self._display.close()

    def _codes(self, key: str) -> Sequence[Switch]:
        if key in _SWITCHES:
            return [_SWITCHES[key]]
        return self._find(CHARACTERS[key]) or _find_on_us(CHARACTERS[key])

    def _switch(self, code: Switch, down: bool) -> None:
        value = code.value if down else 0
        if not down and [code._replace(value=-code.value)] in self._down.values():
            value = -code.value  # the other end of the cross is still held
        device = self.plug_in_gamepad() if code.on_pad else self._desk
        _report(device, code.kind, {code.code: value})

    def _type(self, character: str) -> None:
        if not (codes := self._find(character)):
            log.warning("uinput cannot type %a: it is not on the keyboard layout.", character)
        locked = self._layout and self._layout.caps_lock
        caps_lock = self._codes("caps_lock") if locked else ()
        for tapped in (caps_lock, codes, caps_lock):
            self._tap(tapped)
        time.sleep(_TYPING_PAUSE_S)

    def _move(self, dx_px: int, dy_px: int) -> None:
        _report(self._desk, EV_REL, {ecodes.REL_X: dx_px, ecodes.REL_Y: dy_px})

    def _scroll(self, dx_notches: int, dy_notches: int) -> None:
        _report(self._desk, EV_REL, {ecodes.REL_HWHEEL: dx_notches, ecodes.REL_WHEEL: dy_notches})

    def _lean(self, stick: Stick) -> None:
        values = (round(stick.x * _STICK_RANGE), round(stick.y * _STICK_RANGE))
        axes = dict(zip(_STICK_AXES[stick.side], values, strict=True))
        _report(self.plug_in_gamepad(), EV_ABS, axes)

    def _find(self, character: str) -> list[Switch]:
        if not self._layout:
            return _find_on_us(character)
        with connection_checked():
            self._layout.refresh()
        codes = [code - _X11_KEYCODE_OFFSET for code in self._layout.find_character(character)]
        return [Switch(EV_KEY, code) for code in codes] if _TYPING_KEYS.issuperset(codes) else []


def _find_on_us(character: str) -> list[Switch]:
    plain = _SHIFTED_ON_US.get(character, character.lower())
    if plain not in US_SCAN_CODES:
        return []
    shift = [_SWITCHES["shift"]] if plain != character else []
    return [*shift, Switch(EV_KEY, US_SCAN_CODES[plain])]


def _report(device: UInput, kind: int, values: dict[int, int]) -> None:
    for code, value in values.items():
        device.write(kind, code, value)
    device.syn()
