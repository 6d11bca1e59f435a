from importlib.util import find_spec

import pytest

from tests.conftest import unavailable
from tests.emulators.lsl import confine_to_loopback
from tests.emulators.usb import PortList


@pytest.fixture(scope="session", autouse=True)
def lsl_on_loopback(tmp_path_factory):
    confine_to_loopback(tmp_path_factory.mktemp("lsl"))


@pytest.fixture(autouse=True)
def ports(monkeypatch):
    """No test sees what is really plugged in."""
    return PortList(monkeypatch)


@pytest.fixture
def impatient(monkeypatch):
    """For tests of a device that never answers."""
    monkeypatch.setattr("emgcontrol.sources.deadline.CONNECT_S", 0.6)


@pytest.fixture
def pyomyo():
    if not find_spec("pyomyo"):
        unavailable("needs pyomyo: pip install --no-deps pyomyo")
