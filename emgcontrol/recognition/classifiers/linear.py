"""Linear classifiers. They differ only in how they find their weights."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints


def softmax(logits: Floats) -> Floats:
    """Along (n, classes). Ours, because scipy would double the memory of a live run."""
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Linear:
    weights: Floats  # (values, classes)
    biases: Floats  # (classes,)

    @classmethod
    def of(cls, fitted: Any) -> Self:
        """From a scikit-learn estimator, which keeps only the second column of two classes."""
        weights, biases = fitted.coef_.T, fitted.intercept_
        if len(biases) == 1:
            weights, biases = np.pad(weights, ((0, 0), (1, 0))), np.pad(biases, (1, 0))
        return cls(weights, biases)

    def __call__(self, features: Floats) -> Floats:
        return softmax(features @ self.weights + self.biases)


class Lda(Linear):
    @classmethod
    def fit(cls, features: Floats, classes: Ints, *, shrinkage: float = 0.01) -> Self:
        """A little `shrinkage` keeps it steady where features repeat one another."""
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        analysis = LinearDiscriminantAnalysis("lsqr", shrinkage)
        return cls.of(analysis.fit(features, classes))


class Logistic(Linear):
    @classmethod
    def fit(cls, features: Floats, classes: Ints, *, c: float = 1.0) -> Self:
        from sklearn.linear_model import LogisticRegression

        weights = np.full(len(classes), c)  # the same as `C`, which scikit-learn is renaming
        return cls.of(LogisticRegression(max_iter=2000).fit(features, classes, weights))
