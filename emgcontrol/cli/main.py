"""The `emgcontrol` command."""

import logging
import pkgutil
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from emgcontrol import cli
from emgcontrol.cli.console import NoteHandler, note
from emgcontrol.core.errors import UserError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
for found in pkgutil.iter_modules(cli.__path__):
    if found.name != "main":
        module = import_module(f"emgcontrol.cli.{found.name}")
        if hasattr(module, "commands"):
            app.add_typer(module.commands)


@app.callback(invoke_without_command=True)
def open_app(
    context: typer.Context,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Forearm muscle signals as game and computer input. With no command, opens the app."""
    if show_version:
        print(f"emgcontrol {version('emgcontrol')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from emgcontrol.screens.app import run_app

        run_app()


def main(arguments: list[str] | None = None) -> None:
    logger = logging.getLogger("emgcontrol")
    logger.handlers = [NoteHandler()]
    logger.setLevel(logging.INFO)
    try:
        app(arguments, prog_name="emgcontrol")
    except UserError as error:
        note(f"emgcontrol: {error}")
        sys.exit(2)
