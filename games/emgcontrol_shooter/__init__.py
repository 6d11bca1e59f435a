"""A space shooter for one gesture at a time. A client of emgcontrol, found by its entry point."""

from emgcontrol_shooter.shooter import Shooter

__all__ = ["Shooter"]
