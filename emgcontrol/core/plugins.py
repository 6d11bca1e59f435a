"""Code that is loaded only when it is chosen: entry points and optional extras."""

from importlib import import_module
from importlib.metadata import entry_points
from types import ModuleType
from typing import Any, Literal

from emgcontrol.core.errors import UserError, suggest

Kind = Literal["source", "output", "game"]


def plugin_names(kind: Kind) -> list[str]:
    return sorted(entry_points(group=f"emgcontrol.{kind}s").names)


def load_plugin(kind: Kind, name: str) -> Any:
    found = entry_points(group=f"emgcontrol.{kind}s")
    if name not in found.names:
        raise UserError(f"There is no {kind} called '{name}'. {suggest(name, found.names)}")
    return found[name].load()


def install_hint(extra: str) -> str:
    return f'In your clone of emgcontrol, run: pip install ".[{extra}]"'


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise UserError(
            f"This needs {module.partition('.')[0]}, which did not load ({error}). "
            + install_hint(extra)
        ) from error
