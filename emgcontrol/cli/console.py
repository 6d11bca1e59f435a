"""Results go to standard output, all else to standard error. Users' text is never markup."""

import logging
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Table

results = Console(markup=False, highlight=False, emoji=False)
messages = Console(stderr=True, markup=False, highlight=False, emoji=False)


def note(message: str) -> None:
    messages.print(message, soft_wrap=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(*header, box=None, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for row in rows:
        table.add_row(*map(str, row))
    results.print(table)


class NoteHandler(logging.Handler):
    """Shows what the library logs."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())
