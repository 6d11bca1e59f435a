"""The focus and the keyboard, as the X server tells them."""

import struct
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from Xlib import X, Xatom, error
from Xlib.ext import ge, xinput

from emgcontrol.outputs.watcher import Window
from emgcontrol.outputs.x11_layout import Layout, connection_checked, open_display

_TEXT_LIMIT_WORDS = 256  # of four bytes


class X11Watcher:
    def __init__(self) -> None:
        self._display = open_display()
        self._root = self._display.screen().root
        self._layout = Layout(self._display)
        self._keycodes_down: set[int] = set()
        if self._display.has_extension(xinput.extname):
            # From version 2.1 on, raw events come even while a game has grabbed the keyboard.
            xinput.XIQueryVersion(
                display=self._display.display,
                opcode=self._display.display.get_extension_major(xinput.extname),
                major_version=2,
                minor_version=1,
            )
            mask = xinput.RawKeyPressMask | xinput.RawKeyReleaseMask
            self._root.xinput_select_events([(xinput.AllMasterDevices, mask)])
            self._display.sync()

    def focus(self) -> Window:
        with connection_checked(), suppress(error.BadWindow):  # it may close while we ask
            window = self._display.get_input_focus().focus
            if window == X.PointerRoot:  # no window manager: keys go where the pointer is
                window = self._root.query_pointer().child
            # Some toolkits give the focus to a nameless child of their window.
            while not isinstance(window, int) and window != self._root:
                classes = self._text(window, Xatom.WM_CLASS).replace("\0", " ").strip()
                title = self._text(window, self._display.get_atom("_NET_WM_NAME"))
                title = title or self._text(window, Xatom.WM_NAME)
                parent = None if classes else window.query_tree().parent
                if classes or parent == self._root or self._is_managed(window):
                    return Window(window.id, title, classes)
                window = parent
        return Window()

    def keys_down(self, among: Iterable[str]) -> set[str]:
        seen = set(self._keycodes_down)
        with connection_checked():
            while self._display.pending_events():
                event = self._display.next_event()
                if event.type == X.MappingNotify:
                    self._layout = Layout(self._display)
                elif event.type == ge.GenericEventCode:
                    _device, _time, keycode = struct.unpack_from("=HII", event.data)
                    if event.evtype == xinput.RawKeyPress:
                        self._keycodes_down.add(keycode)
                        seen.add(keycode)
                    else:
                        self._keycodes_down.discard(keycode)
        return {key for key in among if seen and seen.intersection(self._layout.find_key(key)[-1:])}

    def close(self) -> None:
        with suppress(error.ConnectionClosedError):
            self._display.close()

    def _is_managed(self, window: Any) -> bool:
        state = self._display.get_atom("WM_STATE")
        return window.get_property(state, X.AnyPropertyType, 0, 0) is not None

    def _text(self, window: Any, name: int) -> str:
        found = window.get_property(name, X.AnyPropertyType, 0, _TEXT_LIMIT_WORDS)
        if found is None or found.format != 8:
            return ""
        encoding = "latin-1" if found.property_type == Xatom.STRING else "utf-8"
        return bytes(found.value).decode(encoding, errors="replace")
