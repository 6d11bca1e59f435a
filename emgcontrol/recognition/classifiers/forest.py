"""A random forest."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints

LEAF = -1
MOST_CLASSES = 10_000


@dataclass(frozen=True)
class Forest:
    """The nodes of all trees in one table. A class scores by its share of the trees."""

    roots: Ints  # (trees,)
    children: Ints  # (nodes, 2) at or below the threshold, and above it; LEAF at a leaf
    columns: Ints  # (nodes,) the feature that the node asks about
    thresholds: Floats  # (nodes,)
    verdicts: Ints  # (nodes,) the commonest class at the node
    class_count: Ints  # ()

    def __post_init__(self) -> None:
        # A model file may come from anyone, and a tree with a loop would never answer.
        onward = self.children > np.arange(len(self.children))[:, None]
        is_tree = np.all(onward.all(axis=1) | (self.children[:, 0] == LEAF))
        if not (is_tree and self.verdicts.max() < self.class_count <= MOST_CLASSES):
            raise ValueError("these arrays are not a forest")

    @classmethod
    def fit(cls, features: Floats, classes: Ints, *, trees: int = 100) -> Self:
        from sklearn.ensemble import RandomForestClassifier

        forest = RandomForestClassifier(trees, random_state=0).fit(features, classes)
        grown = [estimator.tree_ for estimator in forest.estimators_]
        sizes = [tree.node_count for tree in grown]
        roots = np.cumsum(sizes) - sizes
        children = np.hstack([(tree.children_left, tree.children_right) for tree in grown]).T
        children = np.where(children == LEAF, LEAF, children + np.repeat(roots, sizes)[:, None])
        commonest = np.concatenate([tree.value[:, 0].argmax(axis=1) for tree in grown])
        return cls(
            roots,
            children.astype(np.int32),
            np.concatenate([tree.feature for tree in grown]).astype(np.int32),
            np.concatenate([tree.threshold for tree in grown]),
            forest.classes_[commonest].astype(np.int32),
            np.array(classes.max() + 1),
        )

    def __call__(self, features: Floats) -> Floats:
        features = features.astype(np.float32)  # the precision that the trees were grown at
        trees, count = len(self.roots), int(self.class_count)
        rows = np.repeat(np.arange(len(features)), trees)
        nodes = np.tile(self.roots, len(features))
        going = np.arange(len(nodes))
        while len(going := going[self.children[nodes[going], 0] != LEAF]):
            at = nodes[going]
            above = features[rows[going], self.columns[at]] > self.thresholds[at]
            nodes[going] = self.children[at, above.astype(int)]
        votes = np.bincount(rows * count + self.verdicts[nodes], minlength=len(features) * count)
        return votes.reshape(-1, count) / trees
