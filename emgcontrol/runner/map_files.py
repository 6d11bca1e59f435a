"""Notices when a map is saved."""

from pathlib import Path

from emgcontrol.mapping.gesture_map import GestureMap


class MapFile:
    """A map in use, and the state of the file that it came from."""

    def __init__(self, gesture_map: GestureMap) -> None:
        self.gesture_map = gesture_map
        self._loaded = self._seen = _stamp(gesture_map.path)

    def was_saved(self) -> bool:
        """True once for each save, at the second look, by which time the editor has finished."""
        before, self._seen = self._seen, _stamp(self.gesture_map.path)
        if self._seen != before or self._seen == self._loaded:
            return False
        self._loaded = self._seen
        return True


def _stamp(path: Path | None) -> tuple[int, ...]:
    if path is None:
        return ()
    try:
        found = path.stat()
    except OSError:
        return ()
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino
