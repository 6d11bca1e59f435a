import numpy as np

from emgcontrol.dsp.runs import best_run, runs
from emgcontrol.dsp.windows import SlidingWindow, moving_mean


def test_a_window_follows_each_step_and_begins_with_zeros():
    sliding = SlidingWindow(channels=1, length=3, step=2)
    samples = np.arange(1.0, 7)[:, None]
    assert sliding.push(samples[:2])[:, 0].tolist() == [[0, 1, 2]]
    assert sliding.push(samples[2:])[:, 0].tolist() == [[2, 3, 4], [4, 5, 6]]


def test_a_moving_mean_is_centred_and_shortens_at_the_ends():
    assert moving_mean(np.array([3.0, 0, 0, 9]), 3).tolist() == [1.5, 1, 3, 4.5]


def test_runs():
    assert runs(np.array([0, 0, 2, -1])) == [(0, 0, 2), (2, 2, 3), (-1, 3, 4)]
    assert runs(np.array([])) == []


def test_the_best_run_bridges_a_dip_but_not_a_gap():
    assert best_run(np.array([1.0, -3, 2, -1, 2, -1])) == (2, 5)
