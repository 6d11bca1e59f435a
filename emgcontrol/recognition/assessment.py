"""How well each gesture does on repetitions that the model did not train on."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import gesture_key
from emgcontrol.recognition.preparation import gesture_names
from emgcontrol.recognition.presses import Trial, judge
from emgcontrol.recognition.recipe import Recipe, load_recipe
from emgcontrol.recognition.repetitions import split_repetitions
from emgcontrol.recognition.training import fit_model
from emgcontrol.recordings.recording import Recording

FOLDS = 3


@dataclass(frozen=True)
class GestureScore:
    gesture: str
    repetitions: int  # that were held out; none, if there was too little to spare
    right: int  # whose first press was this gesture
    clean: int  # that gave this press and no other
    confused_with: str | None  # what was most often pressed in its place

    @property
    def reliable(self) -> bool:
        return self.right >= 0.8 * self.repetitions and self.clean > 0.6 * self.repetitions


def assess(
    recordings: Sequence[Recording], preset: str | PathLike[str] | Recipe = "default"
) -> list[GestureScore]:
    """Train without a third of the repetitions, stream those through the engine, and go round."""
    recipe, repetitions = load_recipe(preset), split_repetitions(recordings)
    repeated = {gesture_key(each.gesture) for each in repetitions if each.number}
    folds = [
        each.number % FOLDS if gesture_key(each.gesture) in repeated else None
        for each in repetitions
    ]
    trials: list[Trial] = []
    for fold in range(FOLDS):
        kept = [each.recording for each, own in zip(repetitions, folds, strict=True) if own != fold]
        held_out = [each.recording for each in repetitions if each.recording not in kept]
        if not any(recording.gestures for recording in held_out):
            continue
        try:
            model = fit_model(kept, recipe)
        except UserError:  # what is left is too little to train on
            continue
        trials += [trial for recording in held_out for trial in judge(model, recording).trials]
    return [_score(gesture, trials) for gesture in gesture_names(recordings)]


def _score(gesture: str, trials: Sequence[Trial]) -> GestureScore:
    key = gesture_key(gesture)
    own = [trial for trial in trials if gesture_key(trial.gesture) == key]
    wrong = Counter(t.pressed for t in own if t.pressed and gesture_key(t.pressed) != key)
    right, clean = sum(trial.right for trial in own), sum(trial.clean for trial in own)
    return GestureScore(
        gesture, len(own), right, clean, max(wrong, key=wrong.__getitem__, default=None)
    )
