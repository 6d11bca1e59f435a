"""Text as pictures: fonts, fitting and wrapping. Sizes here are in pixels."""

from bisect import bisect_right
from functools import lru_cache
from importlib.resources import files

import pygame

from emgcontrol.screens.theme import Colour

LONGEST = 600  # characters; no line of the page shows more


@lru_cache(maxsize=32)
def font(size: int, bold: bool) -> pygame.font.Font:
    face = f"SourceSansPro-{'Semibold' if bold else 'Regular'}.ttf"
    return pygame.font.Font(str(files("font_source_sans_pro") / "files" / face), max(size, 4))


def printable(text: str) -> str:
    """Names come from people and files, and SDL refuses a NUL or half a surrogate pair."""
    return "".join(letter if letter.isprintable() else " " for letter in text[:LONGEST])


@lru_cache(maxsize=512)
def line(text: str, size: int, bold: bool, colour: Colour, width: int) -> pygame.Surface:
    """One line, cut short with an ellipsis if it is wider than `width`."""
    face, text = font(size, bold), printable(text)
    if face.size(text)[0] > width:
        text = text[: _letters_that_fit(face, text, width - face.size("…")[0])].rstrip() + "…"
    if not face.size(text)[0]:
        return pygame.Surface((0, 0))
    return face.render(text, True, colour)


@lru_cache(maxsize=128)
def wrap(text: str, size: int, bold: bool, width: int) -> tuple[str, ...]:
    face, lines = font(size, bold), []
    for paragraph in text.splitlines():
        rest = printable(paragraph)
        while (fit := max(1, _letters_that_fit(face, rest, width))) < len(rest):
            end = rest.rfind(" ", 0, fit + 1) + 1 or fit
            lines.append(rest[:end].rstrip())
            rest = rest[end:]
        lines.append(rest)
    return tuple(lines)


def _letters_that_fit(face: pygame.font.Font, text: str, width: int) -> int:
    return bisect_right(range(1, len(text) + 1), width, key=lambda n: face.size(text[:n])[0])
