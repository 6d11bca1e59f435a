"""Names that people give to themselves and to their gestures."""

import unicodedata
from collections.abc import Iterable

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import REST, STANDARD_GESTURES, gesture_key

LONGEST_NAME = 40


def new_name(typed: str, taken: Iterable[str]) -> str:
    """`typed`, tidied. Any letters will do, since files are named by `file_stem`."""
    name = " ".join(unicodedata.normalize("NFC", typed).split())
    if not name:
        raise UserError("Type a name first.")
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise UserError(f"A name is up to {LONGEST_NAME} letters, digits and signs. Type another.")
    if gesture_key(name) in map(gesture_key, taken):
        raise UserError(f"The name '{name}' is taken. Choose another.")
    return name


def stored_name(value: object) -> str:
    """A name from a file. What is none marks the file as damaged."""
    if not (isinstance(value, str) and value.strip()):
        raise ValueError("name")
    return value


def new_gesture_name(typed: str, taken: Iterable[str]) -> str:
    name = new_name(typed, [REST, *taken])
    return gesture_key(name) if gesture_key(name) in STANDARD_GESTURES else name
