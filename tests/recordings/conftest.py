import pytest

from emgcontrol import load_recording


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file whose name says nothing about its format."""

    def load(content, **overrides):
        path = tmp_path / "take"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_recording(path, **overrides)

    return load
