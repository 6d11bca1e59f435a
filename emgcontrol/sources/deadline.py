"""No wait is endless."""

from contextvars import ContextVar
from threading import Event
from time import monotonic

CONNECT_S = 10.0  # leaves time to start up and to clean up within the promised 15 s
POLL_S = 0.05  # the longest that one call may block, so that deadlines are noticed

# A thread that may be told to stop puts its event here. Setting it ends all of its waits.
cancellation: ContextVar[Event | None] = ContextVar("cancellation", default=None)


class Deadline:
    def __init__(self, seconds: float, *, cancellable: bool = True) -> None:
        self._end_s = monotonic() + seconds
        self._cancelled = cancellation.get() if cancellable else None

    @classmethod
    def to_connect(cls, share: float = 1.0) -> "Deadline":
        """For a step that may use this share of the time allowed for connecting."""
        return cls(CONNECT_S * share)

    @property
    def passed(self) -> bool:
        return monotonic() >= self._end_s or bool(self._cancelled and self._cancelled.is_set())
