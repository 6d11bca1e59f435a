"""The choice of inputs, as people type it."""

import re

from emgcontrol.core.errors import UserError

MAX_INPUTS = 1024


def parse_channels(text: str | None) -> tuple[int, ...] | None:
    """`1,2` or `1-4,7` as input numbers, counted from 1. None means all of them."""
    if text is None:
        return None
    chosen: list[int] = []
    for part in re.split(r"[,;\s]+", re.sub(r"\s*-\s*", "-", text.strip())):
        match = re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= MAX_INPUTS:
            raise UserError(f"--channels cannot take '{part}'. Count from 1, as in 1,2 or 1-8.")
        chosen += range(first, last + 1)
    return tuple(dict.fromkeys(chosen))
