"""The names that another package needs to add a source, an output or a game.

See docs/extending.md.
"""

from emgcontrol.core.actions import Action, Move, Output, Press, Release, Scroll, Stick, Text
from emgcontrol.core.game import Binding, Comfort, Game, GameSetup
from emgcontrol.core.status import Status
from emgcontrol.core.storage import read_json, write_json
from emgcontrol.sources.source import Source, SourceInfo, SourceOptions

__all__ = [
    "Action",
    "Binding",
    "Comfort",
    "Game",
    "GameSetup",
    "Move",
    "Output",
    "Press",
    "Release",
    "Scroll",
    "Source",
    "SourceInfo",
    "SourceOptions",
    "Status",
    "Stick",
    "Text",
    "read_json",
    "write_json",
]
