"""Libraries in C that write to the terminal behind Python's back."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def no_native_messages() -> Iterator[None]:
    """ALSA writes errors when there is no sound card, and Wayland when there is no display."""
    if sys.platform != "linux":
        yield
        return
    saved, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        os.close(nowhere)
