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
