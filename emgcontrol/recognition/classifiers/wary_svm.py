"""An SVM that knows when it has never seen the like.

A plain one always names the nearest class, however far away that is.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.recognition.classifiers.svm import Svm, scores_from

MOST_AXES = 32


@dataclass(frozen=True)
class WarySvm(Svm):
    """A gesture loses margin for lying further from its centre than its examples did.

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
        reach: float = 1.75,
        wariness: float = 0.95,
        evenness: float = 0.5,
    ) -> Self:
        """`reach` is in multiples of the median example's squared distance."""
        numbers = np.arange(classes.max() + 1)
        centres = np.array([features[classes == number].mean(axis=0) for number in numbers])
        offsets = features - centres[classes]
        variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(offsets[classes > 0].T)))
        variances = np.abs(variances) + 1e-12
        axes = (axes * np.sqrt(variances / (variances + evenness * variances.mean())))[
            :, -MOST_AXES:
        ]
        distances = np.vecdot(offsets, offsets) - np.sum((offsets @ axes) ** 2, axis=1)
        usual = np.array([np.median(distances[classes == number]) for number in numbers])
        return cls(
            **vars(Svm.fit(features, classes, c=c, gamma=gamma)),
            centres=centres,
            axes=axes,
            reach=reach * usual + 1e-9,
            wariness=wariness * (numbers > 0),
        )

    def __call__(self, features: Floats) -> Floats:
        strangeness = np.log(np.maximum(self.distances(features) / self.reach, 1))
        return scores_from(self.margins(features) - self.wariness * strangeness)

    def distances(self, features: Floats) -> Floats:
        """(n, classes) squared."""
        offsets = features[:, None] - self.centres
        forgiven = (features @ self.axes)[:, None] - self._centres_on_axes
        return np.vecdot(offsets, offsets) - np.vecdot(forgiven, forgiven)

    @cached_property
    def _centres_on_axes(self) -> Floats:
        return self.centres @ self.axes
