import numpy as np
import pytest
from scipy.linalg import logm

from emgcontrol.dsp.log_features import log_covariance, log_level

WINDOWS = np.random.default_rng(0).normal(0, 3, (2, 3, 100))


def test_distances_are_those_between_matrix_logarithms():
    features = log_covariance(WINDOWS, 200, spans_s=[0.2], floor=0.3)
    first, second = (logm(x @ x.T / 40 + 0.3 * np.eye(3)) for x in WINDOWS[..., -40:])
    assert features.shape == (2, 6)
    assert np.linalg.norm(features[0] - features[1]) == pytest.approx(
        np.linalg.norm(first - second)
    )


def test_more_effort_shifts_only_the_diagonal():
    light, hard = (
        log_covariance(WINDOWS * gain, 200, spans_s=[0.2], floor=1e-9) for gain in (1, 3)
    )
    assert (hard - light)[0] == pytest.approx(np.log(9) * np.array([1, 0, 0, 1, 0, 1]), abs=1e-6)


def test_levels_are_counted_back_from_now():
    window = np.array([[[1.0, -1, 2, -2, 3, -3]]])
    levels = log_level(window, 10, edges_s=[0, 0.2, 0.6], floor=1)
    assert levels[0] == pytest.approx(np.log([9 + 1, 2.5 + 1]))
