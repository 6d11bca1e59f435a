"""The viruses. Each kind has its own outline, and a loop of `FRAMES` pictures."""

import math
from functools import lru_cache

import pygame

from emgcontrol_shooter.art.palette import SPACE, VIRUSES, WARNING, WHITE, Colour, blend
from emgcontrol_shooter.art.pen import Pen, Point, polar
from emgcontrol_shooter.rules.viruses import KINDS, Kind

FRAMES = 12


@lru_cache(maxsize=320)
def virus_picture(kind: Kind, frame: int, scale: float, hurt: bool) -> pygame.Surface:
    colour = VIRUSES[kind.name]
    pen = Pen(kind.radius * 1.55, scale)
    _PAINTERS[kind.name](pen, WHITE if hurt else colour, kind.radius, frame / FRAMES)
    return pen.picture(halo=colour)


def prepare_viruses(scale: float) -> None:
    """Draw every picture now, so that no frame of a wave has to wait for one."""
    for kind in KINDS:
        for frame in range(FRAMES):
            virus_picture(kind, frame, scale, False)
        virus_picture(kind, 0, scale, True)


def _spikes(pen: Pen, colour: Colour, length: float, count: int, turn: float, knob: float) -> None:
    for spike in range(count):
        tip = polar(length, (spike + turn) / count)
        pen.stroke(blend(colour, SPACE, 0.35), [(0, 0), tip], knob * 0.8)
        pen.disc(blend(colour, WHITE, 0.3), tip, knob)


def _glare(pen: Pen, colour: Colour, at: Point, size: float) -> None:
    """Two eyes under scowling brows."""
    x, y = at
    for side in (-1, 1):
        pen.disc(WHITE, (x + side * size * 1.25, y), size)
        pen.disc(SPACE, (x + side * size * 1.1, y + size * 0.3), size * 0.55)
        brow = [(x + side * size * 0.35, y - size * 0.5), (x + side * size * 2.2, y - size * 1.2)]
        pen.stroke(blend(colour, SPACE, 0.75), brow, size * 0.6)


def _drifter(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    _spikes(pen, colour, radius * 0.98, 10, turn, radius * 0.14)
    pen.ball(colour, (0, 0), radius * 0.74)
    _glare(pen, colour, (0, radius * 0.06), radius * 0.21)


def _weaver(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    for across in (-0.4, 0, 0.4):
        tail = [
            (radius * (across + 0.04 * k * math.sin(k - turn * math.tau)), -radius * 0.22 * k)
            for k in range(1, 7)
        ]
        pen.stroke(blend(colour, SPACE, 0.2), tail, radius * 0.13)
    pen.ball(colour, (0, radius * 0.12), radius * 0.76)
    pen.disc(WHITE, (0, radius * 0.25), radius * 0.36)
    pen.disc(SPACE, (radius * 0.12 * math.sin(turn * math.tau), radius * 0.34), radius * 0.19)


def _splitter(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    apart = radius * (0.44 + 0.06 * math.sin(turn * math.tau))
    for side in (-1, 1):
        for thorn in range(9):
            x, y = polar(radius * 0.74, (thorn + side * turn) / 9)
            pen.stroke(blend(colour, SPACE, 0.2), [(side * apart, 0), (side * apart + x, y)], 3)
    for side in (-1, 1):
        pen.ball(colour, (side * apart, 0), radius * 0.58)
        _glare(pen, colour, (side * apart, radius * 0.06), radius * 0.14)


def _spore(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    _spikes(pen, colour, radius, 6, turn, radius * 0.14)
    pen.ball(colour, (0, 0), radius * 0.72)
    _glare(pen, colour, (0, 1), radius * 0.21)


def _phage(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    flex = 0.12 * math.sin(turn * math.tau)
    for out in (-1, -0.55, 0.55, 1):
        leg = ((0, 0.6), (out * 0.7, 0.35 + flex), (out * (1 + flex), 1.15))
        pen.stroke(blend(colour, WHITE, 0.2), [(x * radius, y * radius) for x, y in leg], 2)
    pen.mirrored(blend(colour, SPACE, 0.25), [(4, 0), (4, radius * 0.7), (0, radius * 1.3)])
    _crystal(pen, colour, (0, -radius * 0.45), radius * 0.76, 0)
    _glare(pen, colour, (0, -radius * 0.36), radius * 0.19)


def _capsid(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    _spikes(pen, colour, radius * 1.08, 6, turn, radius * 0.1)
    _crystal(pen, colour, (0, 0), radius * 0.92, turn)
    pen.disc(blend(colour, SPACE, 0.8), (0, 0), radius * 0.48)
    _glare(pen, colour, (0, 2), radius * 0.15)


def _crystal(pen: Pen, colour: Colour, at: Point, radius: float, turn: float) -> None:
    rim = [polar(radius, (corner + turn) / 6) for corner in range(6)]
    rim = [(at[0] + x, at[1] + y) for x, y in rim]
    for face in range(6):
        shadow = 0.38 - 0.3 * math.cos((face + turn + 1.2) / 6 * math.tau)
        pen.shape(blend(colour, SPACE, shadow), [at, rim[face], rim[(face + 1) % 6]])
    pen.stroke(blend(colour, WHITE, 0.4), [*rim, rim[0]], radius * 0.07)


def _boss(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    _spikes(pen, blend(colour, SPACE, 0.45), radius * 0.92, 16, 0.5 - turn, radius * 0.06)
    _spikes(pen, colour, radius * 1.04, 12, turn, radius * 0.1)
    pen.ball(colour, (0, 0), radius * 0.78)
    _glare(pen, colour, (0, -radius * 0.1), radius * 0.19)
    pen.disc(WARNING, (0, -radius * 0.5), radius * 0.09)
    pen.disc(SPACE, (0, -radius * 0.48), radius * 0.045)
    gape = radius * (0.52 + 0.04 * math.sin(turn * math.tau))
    top = radius * 0.26
    pen.mirrored(SPACE, [(radius * 0.4, top), (radius * 0.3, gape - 6), (radius * 0.12, gape)])
    for tooth in range(-2, 3):
        x = tooth * radius * 0.14
        pen.shape(
            WHITE, [(x - radius * 0.06, top), (x + radius * 0.06, top), (x, top + radius / 8)]
        )


def _venom(pen: Pen, colour: Colour, radius: float, turn: float) -> None:
    pen.mirrored(blend(colour, SPACE, 0.2), [(0, -radius * 1.5), (radius * 0.72, -radius * 0.1)])
    pen.ball(colour, (0, radius * 0.2), radius * 0.8)


_PAINTERS = {
    "drifter": _drifter,
    "weaver": _weaver,
    "splitter": _splitter,
    "spore": _spore,
    "phage": _phage,
    "capsid": _capsid,
    "boss": _boss,
    "venom": _venom,
    "target": _drifter,
}
