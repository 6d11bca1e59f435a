"""Smooth shapes for sprites: drawn large about the origin, then shrunk."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pygame

from emgcontrol_shooter.art.palette import Colour

Point = tuple[float, float]
Ink = Colour | tuple[int, int, int, int]


def polar(radius: float, turns: float) -> Point:
    """Clockwise from straight up."""
    return radius * math.sin(turns * math.tau), -radius * math.cos(turns * math.tau)


def glow(colour: Colour, side_px: int, strength: float) -> pygame.Surface:
    """A round light that fades to nothing at the edge."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, side_px)] * 2, indexing="ij")
    picture = pygame.Surface((side_px, side_px), pygame.SRCALPHA)
    picture.fill(colour)
    pygame.surfarray.pixels_alpha(picture)[:] = 255 * strength * (1 - np.hypot(x, y)).clip(0) ** 1.6
    return picture


class Pen:
    def __init__(self, reach: float, scale: float) -> None:
        self._side_px = max(2, round(2 * reach * scale))
        large_px = self._side_px * (3 if self._side_px < 140 else 2)
        self._zoom = large_px / (2 * reach)
        self._reach = reach
        self._sheet = pygame.Surface((large_px, large_px), pygame.SRCALPHA)

    def disc(self, ink: Ink, at: Point, radius: float, width: float = 0) -> None:
        width_px = math.ceil(width * self._zoom)
        pygame.draw.circle(self._sheet, ink, self._place(at), radius * self._zoom, width_px)

    def shape(self, ink: Ink, corners: Sequence[Point]) -> None:
        pygame.draw.polygon(self._sheet, ink, [self._place(corner) for corner in corners])

    def mirrored(self, ink: Ink, half: Sequence[Point]) -> None:
        self.shape(ink, [*half, *((-x, y) for x, y in reversed(half))])

    def stroke(self, ink: Ink, points: Sequence[Point], width: float) -> None:
        for start, end in pairwise(map(pygame.Vector2, points)):
            side = (end - start).rotate(90).normalize() * width / 2
            corners = (start + side, end + side, end - side, start - side)
            self.shape(ink, [(corner.x, corner.y) for corner in corners])
        for point in points:
            self.disc(ink, point, width / 2)

    def ball(self, colour: Colour, at: Point, radius: float) -> None:
        """A sphere lit from the upper left, with a bright rim."""
        side_px = max(2, round(2 * radius * self._zoom))
        x, y = np.meshgrid(*[np.linspace(-1, 1, min(side_px, 64))] * 2, indexing="ij")
        z = np.sqrt((1 - x * x - y * y).clip(0))
        lit = (-0.45 * x - 0.6 * y + 0.66 * z).clip(0)
        shade = (0.3 + 0.62 * lit + 0.3 * (1 - z) ** 3)[..., None] * colour + 70 * lit[
            ..., None
        ] ** 14
        tones = pygame.surfarray.make_surface(shade.clip(0, 255).astype(np.uint8))
        ball = pygame.Surface((side_px, side_px), pygame.SRCALPHA)
        pygame.draw.ellipse(ball, "white", ball.get_rect())
        ball.blit(
            pygame.transform.scale(tones, ball.get_size()), (0, 0), None, pygame.BLEND_RGB_MIN
        )
        self._sheet.blit(ball, ball.get_rect(center=self._place(at)))

    def picture(self, halo: Colour | None = None) -> pygame.Surface:
        drawn = pygame.transform.smoothscale(self._sheet, (self._side_px, self._side_px))
        if not halo:
            return drawn
        behind = glow(halo, self._side_px, 0.85)
        behind.blit(drawn, (0, 0))
        behind.set_alpha(255, pygame.RLEACCEL)  # its solid and its empty runs need no blending
        return behind

    def _place(self, point: Point) -> Point:
        return (point[0] + self._reach) * self._zoom, (point[1] + self._reach) * self._zoom
