"""An SVM that knows when it has never seen the like.

A plain one always names the nearest class, however far away that is.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.recognition.classifiers.svm import Svm, scores_from

MOST_AXES = 32
EVENNESS = 0.5  # of the mean variance, added to each axis's own
FOLDS = 3


@dataclass(frozen=True)
class WarySvm(Svm):
    """A gesture loses margin for lying further from its centre than its repetitions do.

    Distance is Mahalanobis's: it counts for less along the axes on which gestures vary anyway.
    """

    centres: Floats  # (classes, values)
    axes: Floats  # (values, axes) each as long as the share of a distance that is forgiven
    reach: Floats  # (classes,) the squared distance that costs nothing
    wariness: Floats  # (classes,) margin lost when that distance grows e-fold

    @classmethod
    def fit(
        cls,
        features: Floats,
        classes: Ints,
        *,
        c: float = 1.0,
        gamma: float | None = None,
        reach: float = 1.0,
        wariness: float = 0.9,
    ) -> Self:
        """`reach` is in multiples of the usual squared distance."""
        centres, axes = _shape(features, classes)
        return cls(
            **vars(Svm.fit(features, classes, c=c, gamma=gamma)),
            centres=centres,
            axes=axes,
            reach=reach * _usual_distances(features, classes) + 1e-9,
            wariness=wariness * (np.arange(len(centres)) > 0),
        )

    def __call__(self, features: Floats) -> Floats:
        strangeness = np.log(np.maximum(self.distances(features) / self.reach, 1))
        return scores_from(self.margins(features) - self.wariness * strangeness)

    def distances(self, features: Floats) -> Floats:
        """(n, classes) squared."""
        return _squared(features[:, None] - self.centres, self.axes)


def _shape(features: Floats, classes: Ints) -> tuple[Floats, Floats]:
    """Each class's centre, and the axes on which the gestures vary most."""
    centres = np.array([features[classes == number].mean(axis=0) for number in np.unique(classes)])
    offsets = (features - centres[classes])[classes > 0]
    variances, axes = np.linalg.eigh(offsets.T @ offsets)
    variances = np.abs(variances) + 1e-12
    axes *= np.sqrt(variances / (variances + EVENNESS * variances.mean()))
    return centres, axes[:, -MOST_AXES:].copy()


def _squared(offsets: Floats, axes: Floats) -> Floats:
    forgiven = (offsets.reshape(-1, len(axes)) @ axes).reshape(*offsets.shape[:-1], -1)
    return np.vecdot(offsets, offsets) - np.vecdot(forgiven, forgiven)


def _usual_distances(features: Floats, classes: Ints) -> Floats:
    """(classes,) the median of examples that the shape was not fitted to, as no live one will be.

    A class's examples come in order of time, so a fold is about one repetition.
    """
    members = [np.flatnonzero(classes == number) for number in np.unique(classes)]
    distances = np.zeros(len(classes))
    for fold in range(FOLDS):
        held_out = np.concatenate([np.array_split(own, FOLDS)[fold] for own in members])
        kept = np.union1d(np.delete(np.arange(len(classes)), held_out), [own[0] for own in members])
        centres, axes = _shape(features[kept], classes[kept])
        distances[held_out] = _squared(features[held_out] - centres[classes[held_out]], axes)
    return np.array([np.median(distances[own]) for own in members])
