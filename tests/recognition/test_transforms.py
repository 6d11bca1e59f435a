import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.preprocessing import MinMaxScaler, StandardScaler

from emgcontrol.recognition.transforms import Pca, Rescale, Standardise

TRAINING, TEST = np.random.default_rng(0).normal(size=(2, 50, 5)) * [1, 2, 3, 4, 0]


@pytest.mark.parametrize(
    ("ours", "theirs"), [(Standardise, StandardScaler), (Rescale, MinMaxScaler)]
)
def test_scaling_agrees_with_scikit_learn(ours, theirs):
    assert ours.fit(TRAINING, None)(TEST) == pytest.approx(theirs().fit(TRAINING).transform(TEST))


def test_pca_agrees_with_scikit_learn_up_to_sign():
    ours, theirs = Pca.fit(TRAINING, None, components=2), PCA().fit(TRAINING)
    assert abs(ours(TEST)) == pytest.approx(abs(theirs.transform(TEST)[:, :2]))
    assert ours.eigenvalues == pytest.approx(theirs.explained_variance_)
