"""A recipe names the parts of a pipeline and their settings."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from emgcontrol.core.errors import UserError, suggest
from emgcontrol.recognition.parts import PARTS

PRESETS = Path(__file__).with_name("presets")


@dataclass(frozen=True)
class Part:
    role: str
    kind: str
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def maker(self) -> Any:
        return PARTS[self.role][self.kind]

    def __call__(self, *arguments: Any) -> Any:
        return self.maker(*arguments, **self.options)


@dataclass(frozen=True)
class Recipe:
    name: str
    window_s: float
    step_s: float
    filters: tuple[Part, ...]
    features: tuple[Part, ...]
    examples: Part
    transforms: tuple[Part, ...]
    classifier: Part
    vote: Part

    @classmethod
    def from_dict(cls, content: dict[str, Any]) -> "Recipe":
        def part(role: str, table: dict[str, Any]) -> Part:
            return Part(role, table["kind"], {k: v for k, v in table.items() if k != "kind"})

        lists = ("filters", "features", "transforms")
        return cls(
            content["name"],
            content["window_s"],
            content["step_s"],
            **{role: tuple(part(role, t) for t in content.get(role, [])) for role in lists},
            **{role: part(role, content[role]) for role in ("examples", "classifier", "vote")},
        )

    def to_dict(self) -> dict[str, Any]:
        def plain(value: Any) -> Any:
            if isinstance(value, tuple):
                return [plain(item) for item in value]
            return {"kind": value.kind, **value.options} if isinstance(value, Part) else value

        return {name: plain(value) for name, value in vars(self).items()}


def load_recipe(preset: "str | Path | Recipe") -> Recipe:
    if isinstance(preset, Recipe):
        return preset
    names = [path.stem for path in PRESETS.glob("*.toml")]
    if preset not in names:
        raise UserError(f"There is no preset called '{preset}'. {suggest(str(preset), names)}")
    return Recipe.from_dict(tomllib.loads((PRESETS / f"{preset}.toml").read_text()))
