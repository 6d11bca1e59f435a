"""k nearest neighbours."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Knn:
    """A class scores by its share of the `k` nearest examples."""

    examples: Floats  # (examples, values)
    members: Bools  # (examples, classes) true at each example's class
    k: Ints  # ()

    @classmethod
    def fit(cls, features: Floats, classes: Ints, *, k: int = 3) -> Self:
        members = classes[:, None] == np.arange(classes.max() + 1)
        return cls(features, members, np.array(min(k, len(classes))))

    def __call__(self, features: Floats) -> Floats:
        k = int(self.k)
        distances = self._norms - 2 * features @ self.examples.T  # less a constant in each row
        return self.members[np.argpartition(distances, k - 1)[:, :k]].mean(axis=1)

    @cached_property
    def _norms(self) -> Floats:
        return np.vecdot(self.examples, self.examples)
