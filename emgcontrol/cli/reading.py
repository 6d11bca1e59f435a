"""The flags that say how to read a recording, for every command that takes one."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from emgcontrol.cli.options import ChannelsOption, RateOption
from emgcontrol.core.channels import parse_channels
from emgcontrol.recordings.overrides import Overrides

if TYPE_CHECKING:
    from emgcontrol.recordings.recording import Recording


def _flag(metavar: str, text: str) -> Any:
    return Annotated[
        str | None, Option(metavar=metavar, help=text, rich_help_panel="Reading a recording")
    ]


_FLAGS = {
    "rate": RateOption,
    "channels": ChannelsOption,
    "columns": _flag("LIST", "The columns that hold EMG, by number or name: 2-9 or A1,A3."),
    "time_column": _flag("COLUMN", "The column of time stamps, or none."),
    "time_unit": _flag("UNIT", "The unit of the time stamps: s, ms, us, ns, min or days."),
    "label_column": _flag("COLUMN", "The column of labels, or none."),
    "label_names": _flag("LIST", "New names for labels: 0=rest,2=fist."),
    "label": _flag("GESTURE", "The gesture of a whole file that has no labels."),
    "decimal": _flag("MARK", "The decimal mark: point or comma."),
    "encoding": _flag("NAME", "The text encoding, such as cp1251."),
}


def reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these flags in place of its keyword parameter `overrides: Overrides`.

    A command that also needs `rate` or `channels` for a device declares them itself.
    """
    own = dict(inspect.signature(command, eval_str=True).parameters)
    del own["overrides"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in _FLAGS.items()
        if name not in own
    ]

    @wraps(command)
    def run(**arguments: Any) -> None:
        given = {name: arguments[name] for name in _FLAGS}
        given["channels"] = parse_channels(given["channels"])
        command(**{name: arguments[name] for name in own}, overrides=Overrides(**given))

    signature = inspect.Signature([*own.values(), *added])
    run.__signature__ = signature  # type: ignore[attr-defined]
    run.__annotations__ = {name: each.annotation for name, each in signature.parameters.items()}
    return run


def read_recordings(paths: Iterable[Path], overrides: Overrides) -> "list[Recording]":
    """Every recording in these files, folders and archives."""
    from emgcontrol.recordings.loading import load_recordings

    return [each for path in paths for each in load_recordings(path, **vars(overrides))]
