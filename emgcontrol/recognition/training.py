"""From labelled recordings to a model."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from emgcontrol.core.gestures import REST
from emgcontrol.recognition.alignment import IGNORED, align, level
from emgcontrol.recognition.examples import TrainingSet
from emgcontrol.recognition.frontend import Frontend
from emgcontrol.recognition.model import Model
from emgcontrol.recognition.recipe import Recipe, load_recipe
from emgcontrol.recognition.traits import Traits
from emgcontrol.recordings.recording import Recording


def train(
    recordings: Sequence[Recording],
    preset: str | Path | Recipe = "default",
    *,
    inputs: Sequence[int] | None = None,
) -> Model:
    recipe, rate = load_recipe(preset), recordings[0].rate
    frontend = Frontend(recipe, rate)
    gestures = tuple(dict.fromkeys(name for each in recordings for name in each.gestures))
    signals = [frontend.new_filter().push(each.samples) for each in recordings]
    unit = np.percentile(np.concatenate([level(signal, rate) for signal in signals]), 10)
    takes = []
    for recording, signal in zip(recordings, signals, strict=True):
        cued = np.full(len(recording), IGNORED)
        for number, name in enumerate((REST, *gestures)):
            cued[recording.labels == name] = number
        takes.append(align(signal / unit, cued, rate))
    training = TrainingSet(takes, rate, frontend.window, frontend.step, frontend.describe)
    features, classes = recipe.examples(training)
    stages = []
    for part in (*recipe.transforms, recipe.classifier):
        stages.append(part.maker.fit(features, classes, **part.options))
        features = stages[-1](features)
    levels = np.concatenate([level(take.signal, rate) for take in takes])
    made = np.concatenate([take.made for take in takes])
    traits = Traits(
        unit,
        np.zeros((2, recordings[0].channels)),
        np.percentile(np.abs(np.concatenate(signals) / unit), 98, axis=0),
        np.array([np.percentile(levels[made == n], (5, 95)) for n in range(len(gestures) + 1)]),
        np.zeros(len(gestures) + 1, bool),
    )
    chosen = tuple(inputs) if inputs else None
    return Model(rate, recordings[0].channels, gestures, recipe, traits, tuple(stages), chosen)
