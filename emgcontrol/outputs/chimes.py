"""Short tunes that tell of a change of lock or layer to someone who is looking elsewhere."""

import io
import logging
import os
import sys
import wave
from collections.abc import Sequence
from typing import Any

import numpy as np

from emgcontrol.core.native import no_native_messages

log = logging.getLogger(__name__)

UNLOCKED_HZ = (523.0, 784.0)  # rising
LOCKED_HZ = (784.0, 392.0)  # falling
_RATE = 22050
_NOTE_S = 0.09
_LOUDNESS = 0.3


def layer_tune_hz(number: int) -> tuple[float, ...]:
    """One low note for the base layer, 0. As many high ones as the number of any other."""
    return (1047.0,) * min(number, 5) or (440.0,)


class Chimes:
    def __init__(self) -> None:
        os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
        import pygame

        self._mixer: Any = pygame.mixer
        try:
            with no_native_messages():
                self._mixer.init(buffer=2048)  # leaves a mixer that is running as it is
        except (pygame.error, NotImplementedError):
            log.info("There is no sound device, so the terminal's bell tells of lock and layers.")
            self._mixer = None

    def play(self, tune_hz: Sequence[float]) -> None:
        """Returns at once."""
        if self._mixer and self._mixer.get_init():
            self._mixer.Sound(file=_wav(tune_hz)).play()
        elif sys.stderr and sys.stderr.isatty():
            os.write(sys.stderr.fileno(), b"\a")


def _wav(tune_hz: Sequence[float]) -> io.BytesIO:
    time_s = np.arange(0, _NOTE_S, 1 / _RATE)
    notes = np.sin(2 * np.pi * np.outer(tune_hz, time_s)) * np.hanning(len(time_s))  # (notes, n)
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 2, _RATE, 0, "NONE", ""))
        sound.writeframes((notes * _LOUDNESS * 32767).astype(np.int16).tobytes())
    file.seek(0)
    return file
