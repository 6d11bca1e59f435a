import sys

import pytest

from tests.conftest import unavailable
from tests.outputs.desks.kernel import Kernel
from tests.outputs.desks.quartz import Quartz
from tests.outputs.desks.win32 import Win32
from tests.xwindow import XWindow


@pytest.fixture
def window(x_display):
    with XWindow() as opened:
        yield opened


@pytest.fixture
def kernel(monkeypatch):
    if sys.platform != "linux":
        unavailable("needs python-evdev, which is for Linux")
    return Kernel(monkeypatch)


@pytest.fixture
def win32(monkeypatch):
    return Win32(monkeypatch)


@pytest.fixture
def quartz(monkeypatch):
    yield Quartz(monkeypatch)
    for name in list(sys.modules):
        if name.startswith("pynput") and name != "pynput._util.darwin":  # bound to this fake
            del sys.modules[name]
