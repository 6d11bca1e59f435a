"""The parts of the Windows API that we call, as winuser.h declares them."""

import ctypes
import sys
from ctypes import Structure, Union, c_int16, c_int32, c_size_t, c_uint16, c_uint32, c_void_p
from typing import Any

from emgcontrol.core.errors import UserError

INPUT_MOUSE, INPUT_KEYBOARD = 0, 1
KEY_EXTENDED, KEY_UP, KEY_UNICODE, KEY_SCAN_CODE = 0x1, 0x2, 0x4, 0x8
MOUSE_MOVE, MOUSE_WHEEL, MOUSE_SIDE_WHEEL = 0x1, 0x800, 0x1000
WHEEL_NOTCH = 120
VK_TO_SCAN_CODE, SCAN_CODE_TO_VK = 0, 3
QUERY_LIMITED_INFORMATION = 0x1000


class MouseInput(Structure):
    _fields_ = (
        ("dx", c_int32),
        ("dy", c_int32),
        ("wheel", c_int32),
        ("flags", c_uint32),
        ("time", c_uint32),
        ("extra", c_size_t),
    )


class KeyInput(Structure):
    _fields_ = (
        ("virtual_key", c_uint16),
        ("scan_code", c_uint16),
        ("flags", c_uint32),
        ("time", c_uint32),
        ("extra", c_size_t),
    )


class Event(Union):
    _fields_ = (("mouse", MouseInput), ("key", KeyInput))


class Input(Structure):
    _fields_ = (("kind", c_uint32), ("event", Event))


# Result, then arguments. Left undeclared, handles would be cut to 32 bits.
_SIGNATURES: dict[str, dict[str, tuple[Any, ...]]] = {
    "user32": {
        "SendInput": (c_uint32, c_uint32, c_void_p, c_int32),
        "GetForegroundWindow": (c_void_p,),
        "GetWindowThreadProcessId": (c_uint32, c_void_p, c_void_p),
        "GetWindowTextW": (c_int32, c_void_p, c_void_p, c_int32),
        "GetKeyboardLayout": (c_void_p, c_uint32),
        "VkKeyScanExW": (c_int16, c_uint16, c_void_p),
        "MapVirtualKeyExW": (c_uint32, c_uint32, c_uint32, c_void_p),
        "GetAsyncKeyState": (c_int16, c_int32),
    },
    "kernel32": {
        "OpenProcess": (c_void_p, c_uint32, c_int32, c_uint32),
        "QueryFullProcessImageNameW": (c_int32, c_void_p, c_uint32, c_void_p, c_void_p),
        "CloseHandle": (c_int32, c_void_p),
    },
}


def load(name: str) -> Any:
    loader = getattr(ctypes, "WinDLL", None)
    if loader is None:
        raise UserError(f"The windows output cannot work on {sys.platform}. Use `--output auto`.")
    library = loader(name)
    for function_name, (result, *arguments) in _SIGNATURES[name].items():
        function = getattr(library, function_name)
        function.restype, function.argtypes = result, arguments
    return library
