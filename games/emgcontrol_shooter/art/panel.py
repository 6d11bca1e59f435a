"""Beside the field: the gesture being made, each channel's activity, and the controls."""

from collections import deque

import pygame
from pygame import Rect

from emgcontrol.plugin import Status
from emgcontrol_shooter.arcade import Arcade
from emgcontrol_shooter.art import palette
from emgcontrol_shooter.art.canvas import PAGE, Canvas
from emgcontrol_shooter.art.hud import TASKS
from emgcontrol_shooter.art.palette import ACCENT, CARD, LINE, MUTED, TEXT
from emgcontrol_shooter.controls import Control
from emgcontrol_shooter.rules.space import WIDTH

AREA = Rect(WIDTH, 0, PAGE.width - WIDTH, PAGE.height)
LEFT, RIGHT = AREA.left + 18, AREA.right - 18
COLUMNS, COLUMN_S = 64, 1 / 16  # four seconds of history
ROW, MOST_ROWS = 30, 8


class Panel:
    def __init__(self) -> None:
        self._history: deque[tuple[float, ...]] = deque(maxlen=COLUMNS)
        self._owed_s = 0.0

    def update(self, dt_s: float, status: Status) -> None:
        columns, self._owed_s = divmod(self._owed_s + dt_s, COLUMN_S)
        self._history += [status.activity] * min(int(columns), COLUMNS)

    def draw(self, canvas: Canvas, arcade: Arcade) -> None:
        canvas.surface.fill(palette.PANEL, canvas.pixels(AREA))
        canvas.surface.fill(palette.CONTROL, canvas.pixels(Rect(AREA.topleft, (1, AREA.height))))
        _draw_source(canvas, arcade.status)
        _draw_gesture(canvas, arcade, Rect(LEFT, 56, RIGHT - LEFT, 116))
        controls_top = 672 - ROW * max(2, min(len(arcade.scheme.roles), MOST_ROWS))
        canvas.text("MUSCLE ACTIVITY", (LEFT, 194), 14, MUTED, "Semibold", "midleft")
        self._draw_traces(canvas, Rect(LEFT, 210, RIGHT - LEFT, controls_top - 250))
        canvas.text("CONTROLS", (LEFT, controls_top - 16), 14, MUTED, "Semibold", "midleft")
        _draw_controls(canvas, arcade, controls_top)
        escape = "Esc pauses" if arcade.setup.attended else "Esc quits"
        sound = "Muted: M for sound" if arcade.setup.comfort.muted else "M mutes"
        canvas.text(f"{escape}  ·  {sound}", (AREA.centerx, 696), 15, MUTED)

    def _draw_traces(self, canvas: Canvas, card: Rect) -> None:
        canvas.box(card, CARD)
        channels = len(self._history[-1]) if self._history else 0
        if not channels:
            return
        history = [column for column in self._history if len(column) == channels]
        history = [(0.0,) * channels] * (COLUMNS - len(history)) + history
        plot = canvas.pixels(Rect(card.left + 30, card.top + 8, card.width - 40, card.height - 16))
        xs = [plot.left + plot.width * column / (COLUMNS - 1) for column in range(COLUMNS)]
        lane_px = plot.height / channels
        for channel, levels in enumerate(zip(*history, strict=True)):
            middle_px = round(plot.top + lane_px * (channel + 0.5))
            halves = [
                (x, round(level * lane_px * 0.46)) for x, level in zip(xs, levels, strict=True)
            ]
            outline = [(x, middle_px - half) for x, half in halves]
            outline += [(x, middle_px + half) for x, half in reversed(halves)]
            pygame.draw.polygon(canvas.surface, ACCENT, outline)
            if channels <= 12 or channel % 4 == 0:
                canvas.text(str(channel + 1), (card.left + 15, middle_px / canvas.scale), 13, MUTED)


def _draw_source(canvas: Canvas, status: Status) -> None:
    badges = {
        "NO SIGNAL": not status.connected,
        "LOCKED": status.locked,
        "SIMULATED": status.simulated,
    }
    badge = next((word for word, applies in badges.items() if applies), "")
    room = RIGHT - LEFT - (108 if badge else 0)
    canvas.text(status.source, (LEFT, 30), 17, TEXT, "Semibold", "midleft", room)
    if badge:
        pill = Rect(RIGHT - 100, 18, 100, 24)
        canvas.box(pill, palette.WARNING if status.connected else palette.DANGER, 12)
        canvas.text(badge, pill.center, 14, palette.SPACE, "Semibold")


def _draw_gesture(canvas: Canvas, arcade: Arcade, card: Rect) -> None:
    gesture, bindings = arcade.status.gesture, arcade.setup.bindings
    bound = bindings.get(gesture or "")
    canvas.box(card, CARD, edge=ACCENT if gesture else None)
    hand = bound or bindings.get("fist") or next(iter(bindings.values()), None)
    if hand:
        picture = hand.picture(round(104 * canvas.scale), 1 if bound else 0)
        canvas.put(picture, card.left + 60, card.centery)
    left, width = card.left + 122, card.width - 136
    title = bound.title if bound else gesture or "Rest"
    canvas.text(
        title, (left, card.top + 30), 28, TEXT if gesture else MUTED, "Semibold", "midleft", width
    )
    if role := arcade.scheme.roles.get(gesture or ""):
        canvas.text(TASKS[role], (left, card.top + 60), 18, ACCENT, anchor="midleft")
    canvas.text("Effort", (left, card.bottom - 24), 15, MUTED, anchor="midleft")
    canvas.bar(Rect(left + 46, card.bottom - 27, width - 46, 8), arcade.status.effort, ACCENT)


def _draw_controls(canvas: Canvas, arcade: Arcade, top: int) -> None:
    status = arcade.status
    if not arcade.scheme.roles:
        for row, line in enumerate(("None of your gestures flies the ship", "with this map.")):
            canvas.text(line, (LEFT, top + 12 + 22 * row), 17, palette.WARNING, anchor="midleft")
    for row, (gesture, role) in enumerate(list(arcade.scheme.roles.items())[:MOST_ROWS]):
        bound, y = arcade.setup.bindings[gesture], top + ROW * row + ROW // 2
        active = gesture == status.gesture
        if active:
            canvas.box(Rect(LEFT - 6, y - 14, RIGHT - LEFT + 12, 28), palette.CONTROL, 8)
        canvas.sign(role, (LEFT + 11, y), ACCENT if active else MUTED, 0.9)
        room = 104 if bound.sim_key else 168
        canvas.text(bound.title, (LEFT + 32, y), 17, TEXT, anchor="midleft", width=room)
        if bound.sim_key:
            canvas.box(Rect(LEFT + 142, y - 11, 56, 22), CARD, 5, LINE)
            canvas.text(bound.sim_key, (LEFT + 170, y), 14, MUTED, "Semibold")
        evidence = 1.0 if active else status.evidence.get(gesture, 0.0)
        canvas.bar(Rect(RIGHT - 74, y - 3, 72, 6), evidence, ACCENT if active else MUTED)
    if arcade.scheme.roles and not arcade.scheme.has(Control.FIRE):
        canvas.text("Auto-fire is on", (RIGHT, top - 16), 15, ACCENT, anchor="midright")
