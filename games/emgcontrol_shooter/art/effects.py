"""Sparks, blasts, rising points and the shake. None of it affects the rules."""

import math
from dataclasses import dataclass
from random import Random

import pygame

from emgcontrol.plugin import Comfort
from emgcontrol_shooter.art import palette
from emgcontrol_shooter.art.canvas import Canvas
from emgcontrol_shooter.art.palette import Colour
from emgcontrol_shooter.art.pen import Point, polar
from emgcontrol_shooter.art.sprites import glow_picture
from emgcontrol_shooter.rules.space import WIDTH, Happening, clamp

MOST_SPARKS = 160
SPARK_S, BLAST_S, LABEL_S, SHAKE_S = 0.7, 0.4, 1.0, 0.4
POWER_NAMES = {
    "fan": "Triple shot",
    "shield": "Shield",
    "freeze": "Freeze",
    "pulse": "Pulse",
    "heal": "Earth healed",
}


@dataclass(slots=True)
class Effect:
    x: float
    y: float
    colour: Colour
    left_s: float
    speed: Point = (0, 0)  # of a spark
    radius: float = 0  # of a blast
    text: str = ""  # of a label


class Effects:
    def __init__(self, comfort: Comfort) -> None:
        self.sparks: list[Effect] = []
        self.blasts: list[Effect] = []
        self.labels: list[Effect] = []
        self._comfort = comfort
        self._shake_s = 0.0
        self._random = Random(0)

    @property
    def busy(self) -> bool:
        return bool(self.sparks or self.blasts or self.labels)

    @property
    def shake(self) -> Point:
        reach = 22 * self._shake_s
        return reach * math.sin(self._shake_s * 90), reach * math.cos(self._shake_s * 70)

    def show(self, news: Happening) -> None:
        colour = palette.VIRUSES.get(news.subject, palette.ACCENT)
        match news.kind:
            case "hit":
                self._burst(news, palette.WHITE, 3, 0)
            case "kill":
                boss = news.subject == "boss"
                self._burst(news, colour, 110 if boss else 14, 320 if boss else 46, shake=boss)
                self._label(news, palette.TEXT, f"+{news.points}" if news.points else "")
            case "ship_hit":
                self._burst(news, palette.WARNING, 50, 130, shake=True)
                self._label(news, palette.DANGER, "Ship lost")
            case "earth_hit":
                self._burst(news, palette.DANGER, 26, 100, shake=True)
                self._label(news, palette.DANGER, "Earth hit")
            case "pickup":
                colour = palette.POWERS[news.subject]
                self._burst(news, colour, 16, 800 if news.subject == "pulse" else 70)
                self._label(news, colour, POWER_NAMES[news.subject])
            case "taught":
                self._burst(news, colour, 24, 90)

    def update(self, dt_s: float) -> None:
        self._shake_s = max(0.0, self._shake_s - dt_s)
        for group in (self.sparks, self.blasts, self.labels):
            for effect in group:
                effect.x += effect.speed[0] * effect.left_s * dt_s
                effect.y += effect.speed[1] * effect.left_s * dt_s
                effect.left_s -= dt_s
            group[:] = [effect for effect in group if effect.left_s > 0]

    def draw(self, canvas: Canvas) -> None:
        scale = canvas.scale
        for blast in self.blasts:
            left = blast.left_s / BLAST_S
            if left > 0.5:
                flash = glow_picture(blast.colour, min(round(blast.radius), 130), 1, scale)
                canvas.put(flash, blast.x, blast.y)
            colour = palette.blend(palette.CARD, blast.colour, left)
            canvas.ring(colour, (blast.x, blast.y), blast.radius * (1 - 0.8 * left**2), 4 * left)
        for spark in self.sparks:
            radius_px = (1 + 3 * spark.left_s / SPARK_S) * scale
            pygame.draw.circle(
                canvas.surface, spark.colour, (spark.x * scale, spark.y * scale), radius_px
            )
        for label in self.labels:
            canvas.text(label.text, (label.x, label.y), 19, label.colour, "Semibold")

    def _burst(
        self, at: Happening, colour: Colour, sparks: int, radius: float, shake: bool = False
    ) -> None:
        if self._comfort.reduced_motion:
            return
        random = self._random
        for _ in range(min(sparks, MOST_SPARKS - len(self.sparks))):
            speed = polar(random.uniform(0.25, 1) * (320 + 3 * min(radius, 320)), random.random())
            self.sparks.append(Effect(at.x, at.y, colour, SPARK_S * random.uniform(0.4, 1), speed))
        if radius:
            self.blasts.append(Effect(at.x, at.y, colour, BLAST_S, radius=radius))
        if shake:
            self._shake_s = SHAKE_S

    def _label(self, at: Happening, colour: Colour, text: str) -> None:
        rise = (0, 0 if self._comfort.reduced_motion else -60)
        x, y = clamp(at.x, 60, WIDTH - 60), max(60, at.y - 26)
        self.labels.append(Effect(x, y, colour, LABEL_S, rise, text=text))
