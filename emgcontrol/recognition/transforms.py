"""What is done to the features before the classifier sees them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints


@dataclass(frozen=True)
class Standardise:
    mean: Floats  # (values,)
    spread: Floats  # (values,)

    @classmethod
    def fit(cls, features: Floats, classes: Ints) -> Self:
        spread = features.std(axis=0)
        return cls(features.mean(axis=0), np.where(spread > 1e-9, spread, 1.0))

    def __call__(self, features: Floats) -> Floats:
        return (features - self.mean) / self.spread


@dataclass(frozen=True)
class Rescale:
    """Each feature to 0..1 over the training data."""

    low: Floats  # (values,)
    span: Floats  # (values,)

    @classmethod
    def fit(cls, features: Floats, classes: Ints) -> Self:
        span = np.ptp(features, axis=0)
        return cls(features.min(axis=0), np.where(span > 1e-9, span, 1.0))

    def __call__(self, features: Floats) -> Floats:
        return (features - self.low) / self.span


@dataclass(frozen=True)
class Pca:
    """The leading principal components."""

    mean: Floats  # (values,)
    axes: Floats  # (values, components)
    eigenvalues: Floats  # the variance along every axis, kept or not, largest first

    @classmethod
    def fit(cls, features: Floats, classes: Ints, *, components: int = 3) -> Self:
        mean = features.mean(axis=0)
        _, lengths, axes = np.linalg.svd(features - mean, full_matrices=False)
        return cls(mean, axes[:components].T, lengths**2 / max(1, len(features) - 1))

    def __call__(self, features: Floats) -> Floats:
        return (features - self.mean) @ self.axes
