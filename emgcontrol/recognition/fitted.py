"""What a transform or a classifier must be, so that a model is data only."""

from typing import Protocol, Self

from emgcontrol.core.arrays import Floats, Ints


class Fitted(Protocol):
    """A frozen dataclass whose fields are all arrays: they are what a model file holds."""

    @classmethod
    def fit(cls, features: Floats, classes: Ints) -> Self:
        """Learn from features (n, values) and classes (n,). Class 0 is rest."""

    def __call__(self, features: Floats) -> Floats:
        """A transform gives (n, new values); a classifier (n, classes) scores from 0 to 1."""
