"""Keys and mouse on Windows, as scan codes and relative motion, which is what games read."""

import ctypes
from collections.abc import Iterable, Sequence
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from emgcontrol.outputs import win32
from emgcontrol.outputs.backend import CHARACTERS, US_SCAN_CODES, Backend, InputRefused
from emgcontrol.outputs.watcher import Window


class Switch(NamedTuple):
    scan_code: int = 0  # from 0xE000 up, an extended key
    virtual_key: int = 0  # for keys that a scan code does not name reliably
    button: int = 0  # the mouse flag for down; twice that is the flag for up


_SCAN_CODES = {
    "ctrl": 0x1D, "shift": 0x2A, "alt": 0x38, "cmd": 0xE05B, "right_ctrl": 0xE01D,
    "right_shift": 0x36, "right_alt": 0xE038, "right_cmd": 0xE05C, "space": 0x39, "enter": 0x1C,
    "tab": 0x0F, "escape": 0x01, "backspace": 0x0E, "delete": 0xE053, "insert": 0xE052,
    "left": 0xE04B, "right": 0xE04D, "up": 0xE048, "down": 0xE050, "home": 0xE047, "end": 0xE04F,
    "page_up": 0xE049, "page_down": 0xE051, "caps_lock": 0x3A, "scroll_lock": 0x46,
    "print_screen": 0xE037, "menu": 0xE05D, "numpad_add": 0x4E, "numpad_subtract": 0x4A,
    "numpad_multiply": 0x37, "numpad_divide": 0xE035, "numpad_decimal": 0x53,
    "numpad_enter": 0xE01C, "f11": 0x57, "f12": 0x58,
    **{f"numpad_{digit}": code for code, digit in enumerate("789-456+1230", 0x47) if digit > "/"},
    **{f"f{number}": code for code, number in enumerate(range(1, 11), 0x3B)},
    **{f"f{number}": code for code, number in enumerate(range(13, 21), 0x64)},
}  # fmt: skip
_SWITCHES = {
    **{key: Switch(code) for key, code in _SCAN_CODES.items()},
    "num_lock": Switch(0xE045, virtual_key=0x90),
    "pause": Switch(0x45, virtual_key=0x13),
    "mute": Switch(0xE020, virtual_key=0xAD),
    "volume_down": Switch(0xE02E, virtual_key=0xAE),
    "volume_up": Switch(0xE030, virtual_key=0xAF),
    "next_track": Switch(0xE019, virtual_key=0xB0),
    "previous_track": Switch(0xE010, virtual_key=0xB1),
    "play_pause": Switch(0xE022, virtual_key=0xB3),
    "mouse_left": Switch(button=0x02),
    "mouse_right": Switch(button=0x08),
    "mouse_middle": Switch(button=0x20),
}
_MODIFIER_BITS = {0x100: "shift", 0x600: "right_alt"}  # from VkKeyScan; AltGr is Ctrl with Alt
_TEXT_LIMIT = 1024


def _layout(user32: Any) -> int:
    """Each program has a keyboard layout of its own. This is that of the one in front."""
    thread = user32.GetWindowThreadProcessId(user32.GetForegroundWindow(), None)
    return user32.GetKeyboardLayout(thread)


def _find(user32: Any, key: str) -> list[Switch]:
    if key in _SWITCHES:
        return [_SWITCHES[key]]
    layout = _layout(user32)
    found = user32.VkKeyScanExW(ord(CHARACTERS[key]), layout)
    if found == -1:  # a layout such as Russian, whose shortcuts lie as in the US
        return [Switch(US_SCAN_CODES[CHARACTERS[key]])]
    modifiers = [_SWITCHES[name] for bits, name in _MODIFIER_BITS.items() if found & bits]
    scan_code = user32.MapVirtualKeyExW(found & 0xFF, win32.VK_TO_SCAN_CODE, layout)
    return [*modifiers, Switch(scan_code)]


class WindowsOutput(Backend[Switch]):
    def __init__(self) -> None:
        super().__init__()
        self._user32 = win32.load("user32")

    def close(self) -> None:
        pass

    def _codes(self, key: str) -> Sequence[Switch]:
        return _find(self._user32, key)

    def _switch(self, code: Switch, down: bool) -> None:
        if code.button:
            self._inject(_mouse(flags=code.button if down else code.button * 2))
            return
        flags = 0 if code.virtual_key else win32.KEY_SCAN_CODE
        flags |= win32.KEY_EXTENDED if code.scan_code > 0xFF else 0
        flags |= 0 if down else win32.KEY_UP
        self._inject(_key(code.virtual_key, code.scan_code & 0xFF, flags))

    def _type(self, character: str) -> None:
        units = memoryview(character.encode("utf-16-le")).cast("H")
        ways = (win32.KEY_UNICODE, win32.KEY_UNICODE | win32.KEY_UP)
        self._inject(*(_key(0, unit, flags) for flags in ways for unit in units))

    def _move(self, dx_px: int, dy_px: int) -> None:
        self._inject(_mouse(dx=dx_px, dy=dy_px, flags=win32.MOUSE_MOVE))

    def _scroll(self, dx_notches: int, dy_notches: int) -> None:
        for flags, notches in (win32.MOUSE_WHEEL, dy_notches), (win32.MOUSE_SIDE_WHEEL, dx_notches):
            if notches:
                self._inject(_mouse(wheel=notches * win32.WHEEL_NOTCH, flags=flags))

    def _inject(self, *inputs: win32.Input) -> None:
        array = (win32.Input * len(inputs))(*inputs)
        if self._user32.SendInput(len(array), array, ctypes.sizeof(win32.Input)) != len(array):
            raise InputRefused(
                "Windows refused the input. Unlock the screen or close the security prompt. "
                "If the program in front runs as administrator, run emgcontrol so too."
            )


def _key(virtual_key: int, scan_code: int, flags: int) -> win32.Input:
    event = win32.Event(key=win32.KeyInput(virtual_key, scan_code, flags))
    return win32.Input(win32.INPUT_KEYBOARD, event)


def _mouse(**fields: int) -> win32.Input:
    return win32.Input(win32.INPUT_MOUSE, win32.Event(mouse=win32.MouseInput(**fields)))


class WindowsWatcher:
    def __init__(self) -> None:
        self._user32, self._kernel32 = win32.load("user32"), win32.load("kernel32")

    def focus(self) -> Window:
        if not (handle := self._user32.GetForegroundWindow()):
            return Window()
        title = ctypes.create_unicode_buffer(_TEXT_LIMIT)
        self._user32.GetWindowTextW(handle, title, _TEXT_LIMIT)
        return Window(handle, title.value, self._program(handle))

    def keys_down(self, among: Iterable[str]) -> set[str]:
        return {key for key in among if self._user32.GetAsyncKeyState(self._virtual_key(key)) < 0}

    def close(self) -> None:
        pass

    def _virtual_key(self, key: str) -> int:
        code = _find(self._user32, key)[-1]
        return code.virtual_key or self._user32.MapVirtualKeyExW(
            code.scan_code, win32.SCAN_CODE_TO_VK, _layout(self._user32)
        )

    def _program(self, window: int) -> str:
        process_id, size = ctypes.c_uint32(), ctypes.c_uint32(_TEXT_LIMIT)
        path = ctypes.create_unicode_buffer(_TEXT_LIMIT)
        self._user32.GetWindowThreadProcessId(window, ctypes.byref(process_id))
        process = self._kernel32.OpenProcess(win32.QUERY_LIMITED_INFORMATION, 0, process_id.value)
        if process:
            self._kernel32.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(size))
            self._kernel32.CloseHandle(process)
        return PureWindowsPath(path.value).name
