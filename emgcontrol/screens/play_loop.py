"""The loops of `emgcontrol play`: in a window of its own, or with none."""

from collections.abc import Iterator
from contextlib import closing
from time import monotonic

import pygame

from emgcontrol.core.gestures import GestureEvent
from emgcontrol.screens.play_session import FRAME_RATE, Play
from emgcontrol.screens.window import open_window


def play_in_window(play: Play) -> Iterator[GestureEvent]:
    with closing(open_window()) as window:
        play.draw(window.surface)  # the first frame makes the art, and must not use up a replay
        clock = pygame.time.Clock()
        while not play.done:
            dt_s = clock.tick(play.frame_rate) / 1000
            for event in pygame.event.get():
                if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
                    return
                if hasattr(event, "pos"):
                    event.pos = tuple(round(each * window.density) for each in event.pos)
                play.handle(event)
            yield from play.update(dt_s)
            play.draw(window.surface)
            window.show()


def play_unseen(play: Play) -> Iterator[GestureEvent]:
    now_s = monotonic()
    while play.result is None and not play.done:
        before_s, now_s = now_s, monotonic()
        yield from play.update(now_s - before_s, wait_s=1 / FRAME_RATE)
