"""What a display may know about a running pipeline."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Status:
    source: str = ""  # as a person would name it
    simulated: bool = False
    connected: bool = True
    locked: bool = False
    layer: str | None = None
    mapping: str = ""
    gesture: str | None = None  # the one being made now
    effort: float = 0.0  # 0 to 1 over the person's own range
    activity: tuple[float, ...] = ()  # per channel, 0 to 1
    evidence: Mapping[str, float] = field(default_factory=dict)  # per gesture; 1 presses
    last_gesture: str | None = None
    last_action: str = ""  # what that gesture did, in words
