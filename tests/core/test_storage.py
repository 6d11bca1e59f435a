import pytest

from emgcontrol.core.errors import UserError
from emgcontrol.core.storage import atomic_write, unused_path


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "scores.json"
    path.write_text("old")
    with pytest.raises(UserError, match="No space"), atomic_write(path) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "real")
    with atomic_write(tmp_path / "link") as file:
        file.write(b"new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "new"


def test_taken_names_are_numbered(tmp_path):
    for _ in range(3):
        unused_path(tmp_path / "a.csv").touch()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-2.csv", "a-3.csv", "a.csv"]
