"""The profiles on this computer."""

from typing import Any

from emgcontrol.core.settings import Settings, load_settings, profile_folder, update_settings
from emgcontrol.core.storage import home, read_json, write_json
from emgcontrol.profiles.names import stored_name

FORMAT_VERSION = 1
PERSONAL = ("mapping", "sensitivity", "left_arm")  # the settings that follow a person


def list_profiles() -> list[str]:
    cards = (
        read_json(path, FORMAT_VERSION, _parse) for path in home().glob("profiles/*/profile.json")
    )
    names = {load_settings().profile, *(card["profile"] for card in cards if card)}
    return sorted(names, key=str.casefold)


def switch_profile(name: str) -> Settings:
    """Put the present person's settings away, and take up those of `name`, who may be new."""
    leaving = load_settings()
    write_json(profile_folder(leaving.profile) / "profile.json", FORMAT_VERSION, _card(leaving))
    card = read_json(profile_folder(name) / "profile.json", FORMAT_VERSION, _parse)
    return update_settings(**(card or _card(Settings())) | {"profile": name})


def _card(settings: Settings) -> dict[str, Any]:
    return {key: getattr(settings, key) for key in ("profile", *PERSONAL)}


def _parse(content: dict[str, Any]) -> dict[str, Any]:
    card = {key: content[key] for key in PERSONAL}
    typed = isinstance(card["mapping"], str) and isinstance(card["left_arm"], bool)
    if not (typed and 0 <= card["sensitivity"] <= 1):
        raise ValueError("settings")
    return card | {"profile": stored_name(content["profile"])}
