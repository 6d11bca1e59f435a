import numpy as np
import pygame
import pytest

from emgcontrol.outputs.chimes import LOCKED_HZ, UNLOCKED_HZ, Chimes


@pytest.fixture(autouse=True)
def fresh_mixer():
    pygame.mixer.quit()
    yield
    pygame.mixer.quit()


@pytest.mark.parametrize("tune_hz", [LOCKED_HZ, UNLOCKED_HZ])
def test_the_notes_reach_the_mixer_at_their_pitch(monkeypatch, tune_hz):
    played = []
    recorded = type("Recorded", (pygame.mixer.Sound,), {"play": lambda self: played.append(self)})
    monkeypatch.setattr(pygame.mixer, "Sound", recorded)
    Chimes().play(tune_hz)
    rate = pygame.mixer.get_init()[0]
    notes = np.array_split(pygame.sndarray.array(played[0])[:, 0], len(tune_hz))
    heard_hz = [np.abs(np.fft.rfft(note, rate)).argmax() for note in notes]
    assert heard_hz == pytest.approx(tune_hz, abs=5)


def test_with_no_sound_device_a_terminal_gets_its_bell(monkeypatch, capfd):
    monkeypatch.setenv("SDL_AUDIODRIVER", "none")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setattr("sys.stderr.fileno", lambda: 2)
    Chimes().play(LOCKED_HZ)
    assert capfd.readouterr().err.endswith("\a")
