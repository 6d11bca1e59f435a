"""The names of keys and buttons: one canonical name each, and the other ways people write them."""

import re
import string
import sys
import unicodedata

LETTERS = tuple(string.ascii_lowercase)
DIGITS = tuple(string.digits)
PUNCTUATION = {  # name: the character on the key
    "minus": "-", "equal": "=", "left_bracket": "[", "right_bracket": "]", "backslash": "\\",
    "semicolon": ";", "apostrophe": "'", "grave": "`", "comma": ",", "period": ".", "slash": "/",
}  # fmt: skip
FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 21))
MODIFIERS = ("ctrl", "shift", "alt", "cmd", "right_ctrl", "right_shift", "right_alt", "right_cmd")
CONTROL_KEYS = (
    "space", "enter", "tab", "escape", "backspace", "delete", "insert",
    "left", "right", "up", "down", "home", "end", "page_up", "page_down",
    "caps_lock", "num_lock", "scroll_lock", "print_screen", "pause", "menu",
)  # fmt: skip
NUMPAD_KEYS = tuple(
    f"numpad_{name}"
    for name in (*DIGITS, "add", "subtract", "multiply", "divide", "decimal", "enter")
)
MEDIA_KEYS = ("play_pause", "next_track", "previous_track", "volume_up", "volume_down", "mute")

KEYBOARD_KEYS = (
    *LETTERS, *DIGITS, *PUNCTUATION, *FUNCTION_KEYS, *MODIFIERS, *CONTROL_KEYS, *NUMPAD_KEYS,
    *MEDIA_KEYS,
)  # fmt: skip
MOUSE_BUTTONS = ("mouse_left", "mouse_right", "mouse_middle")
PAD_BUTTONS = (  # as on an Xbox pad: bumpers, triggers, pressed sticks, then the cross
    "pad_a", "pad_b", "pad_x", "pad_y", "pad_start", "pad_select", "pad_home",
    "pad_lb", "pad_rb", "pad_lt", "pad_rt", "pad_ls", "pad_rs",
    "pad_up", "pad_down", "pad_left", "pad_right",
)  # fmt: skip
ALL_KEYS = (*KEYBOARD_KEYS, *MOUSE_BUTTONS, *PAD_BUTTONS)

_OTHER_NAMES = {
    "ctrl": "control ctl strg left_ctrl lctrl ctrl_l left_control ⌃",
    "shift": "left_shift lshift shift_l ⇧",
    "alt": "option opt left_alt lalt alt_l ⌥",
    "cmd": "command win windows super meta gui left_cmd left_win lwin cmd_l ⌘",
    "right_ctrl": "rctrl ctrl_r right_control",
    "right_shift": "rshift shift_r",
    "right_alt": "ralt alt_r alt_gr right_option",
    "right_cmd": "right_win rwin cmd_r right_super",
    "space": "spacebar spc",
    "enter": "return ret",
    "escape": "esc",
    "backspace": "bksp bspc bs",
    "delete": "del",
    "insert": "ins",
    "left": "left_arrow arrow_left ←",
    "right": "right_arrow arrow_right →",
    "up": "up_arrow arrow_up ↑",
    "down": "down_arrow arrow_down ↓",
    "page_up": "pgup",
    "page_down": "pgdn pgdown page_dn",
    "caps_lock": "caps",
    "print_screen": "prtsc prtscn print",
    "pause": "break",
    "menu": "apps context_menu",
    "minus": "dash hyphen",
    "equal": "equals",
    "left_bracket": "bracket_left",
    "right_bracket": "bracket_right",
    "apostrophe": "quote",
    "grave": "backtick backquote",
    "period": "dot full_stop",
    "numpad_add": "+ plus numpad_plus",  # the one key that gives + on every layout
    "numpad_subtract": "numpad_minus",
    "numpad_multiply": "* asterisk",
    "play_pause": "play play/pause media_play_pause media_play",
    "next_track": "media_next",
    "previous_track": "prev_track media_previous media_prev",
    "volume_up": "vol_up media_volume_up",
    "volume_down": "vol_down media_volume_down",
    "mute": "volume_mute media_volume_mute",
    "mouse_left": "click left_click left_mouse lmb",
    "mouse_right": "right_click right_mouse rmb",
    "mouse_middle": "middle_click middle_mouse mmb",
    "pad_select": "pad_back",
    "pad_home": "pad_guide",
}
ALIASES = {  # other name: canonical name
    **{alias: key for key, aliases in _OTHER_NAMES.items() for alias in aliases.split()},
    **{character: key for key, character in PUNCTUATION.items()},
    **{key.replace("numpad", short): key for key in NUMPAD_KEYS for short in ("kp", "num")},
    **{f"game{key}": key for key in PAD_BUTTONS},
}
PRIMARY = "primary"  # the modifier of shortcuts: Cmd on macOS, Ctrl elsewhere


def _squeezed(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).strip().casefold()  # full-width letters too
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)", "", plain)


_BY_SPELLING = {_squeezed(name): ALIASES.get(name, name) for name in (*ALL_KEYS, *ALIASES)}


def canonical_key(name: str) -> str | None:
    """The key meant by `Page Down`, `pgdn` or `primary`, or None if there is none."""
    if _squeezed(name) == PRIMARY:
        return "cmd" if sys.platform == "darwin" else "ctrl"
    return _BY_SPELLING.get(_squeezed(name))
