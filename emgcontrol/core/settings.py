"""What is remembered between runs, and where each person's files live."""

import hashlib
import re
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from emgcontrol.core.storage import home, read_json, write_json

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Settings:
    profile: str = "Me"
    source: str = ""  # the last device that worked, as typed after --source
    source_options: dict[str, Any] = field(default_factory=dict)  # its --rate, --baud, --channels
    mapping: str = ""  # the last map used on the desktop
    sensitivity: float = 0.5
    left_arm: bool = False
    muted: bool = False
    reduced_motion: bool = False


def load_settings() -> Settings:
    return read_json(home() / "settings.json", FORMAT_VERSION, _parse) or Settings()


def update_settings(**changes: Any) -> Settings:
    settings = replace(load_settings(), **changes)
    write_json(home() / "settings.json", FORMAT_VERSION, asdict(settings))
    return settings


def _parse(content: dict[str, Any]) -> Settings:
    settings = Settings(**content)
    for name, default in asdict(Settings()).items():
        allowed = (int, float) if isinstance(default, float) else type(default)
        if not isinstance(getattr(settings, name), allowed):
            raise TypeError(name)
    if not 0 <= settings.sensitivity <= 1:
        raise ValueError("sensitivity")
    return settings


def file_stem(name: str) -> str:
    """A file name that is safe on every system, and different for every `name`."""
    readable = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:32]
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return f"{readable or 'name'}-{digest}"


def profile_folder(profile: str) -> Path:
    return home() / "profiles" / file_stem(profile)


def profile_model_path(profile: str) -> Path:
    """The model that commands use when they are given no --model."""
    return profile_folder(profile) / "current.emgmodel"
