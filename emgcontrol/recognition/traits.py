"""What training learns about a person's signal, besides telling the gestures apart."""

from dataclasses import dataclass

from emgcontrol.core.arrays import Bools, Floats


@dataclass(frozen=True)
class Traits:
    """Levels are root mean squares in units of the resting level. Class 0 is rest."""

    unit: Floats  # () the resting level, in the device's units
    rails: Floats  # (2, channels) raw values at or past which a channel that stands still is stuck
    channel_peaks: Floats  # (channels,) each channel's level at its busiest
    effort_ranges: Floats  # (classes, 2) the level of each gesture at its lightest and hardest
    brief: Bools  # (classes,) whether the gesture is a flick rather than a hold
