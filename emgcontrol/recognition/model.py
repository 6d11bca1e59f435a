"""A trained recogniser: a recipe, and the arrays that its parts learnt."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from emgcontrol.core.arrays import Floats
from emgcontrol.core.errors import UserError
from emgcontrol.recognition.fitted import Fitted
from emgcontrol.recognition.frontend import Frontend
from emgcontrol.recognition.model_file import read_model_file, write_model_file
from emgcontrol.recognition.recipe import Recipe
from emgcontrol.recognition.traits import Traits

RATE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Calibration:
    summary: str
    turn: float
    flipped: bool
    certain: bool


@dataclass(frozen=True, eq=False)
class Model:
    rate: float
    channels: int
    gestures: tuple[str, ...]
    recipe: Recipe = field(repr=False)
    traits: Traits = field(repr=False)
    stages: tuple[Fitted, ...] = field(repr=False)  # the transforms, then the classifier
    inputs: tuple[int, ...] | None = None  # which of the device's inputs, counted from 1
    calibration: Calibration | None = None

    @property
    def frontend(self) -> Frontend:
        return Frontend(self.recipe, self.rate)

    def classify(self, features: Floats) -> Floats:
        """From (n, values) to (n, classes) scores: rest, then each of `gestures`."""
        for stage in self.stages:
            features = stage(features)
        return features

    def check_signal(self, rate: float, channels: int, name: str) -> None:
        """Refuse a signal that is not of the kind the model was trained on."""
        if channels != self.channels:
            raise UserError(
                f"The model was trained on {self.channels} channels, but {name} has {channels}. "
                "Pick the same inputs with --channels, or train a model on this signal."
            )
        if abs(rate / self.rate - 1) > RATE_TOLERANCE:
            raise UserError(
                f"The model was trained at {self.rate:g} Hz, but {name} is at {rate:g} Hz. "
                "Give the right --rate, or train a model on this signal."
            )

    def save(self, path: str | PathLike[str]) -> None:
        header = {
            "rate": self.rate,
            "channels": self.channels,
            "gestures": self.gestures,
            "inputs": self.inputs,
            "recipe": self.recipe.to_dict(),
        }
        groups = {f"stage{number}": vars(stage) for number, stage in enumerate(self.stages)}
        groups = {
            name: {key: np.asarray(value) for key, value in group.items() if key[0] != "_"}
            for name, group in {**groups, "traits": vars(self.traits)}.items()
        }
        write_model_file(Path(path), header, groups)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Model":
        return read_model_file(Path(path), cls._build)

    @classmethod
    def _build(cls, header: dict[str, Any], groups: dict[str, dict[str, Any]]) -> "Model":
        recipe = Recipe.from_dict(header["recipe"])
        parts = (*recipe.transforms, recipe.classifier)
        return cls(
            header["rate"],
            header["channels"],
            tuple(header["gestures"]),
            recipe,
            Traits(**groups["traits"]),
            tuple(part.maker(**groups[f"stage{number}"]) for number, part in enumerate(parts)),
            header["inputs"] and tuple(header["inputs"]),
        )
