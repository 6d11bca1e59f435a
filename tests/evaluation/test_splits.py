import numpy as np
import pytest

from emgcontrol import Recording, UserError
from emgcontrol.evaluation.splits import make_folds


def numbered(first, gestures):
    """Each sample is its own serial number."""
    labels = np.repeat([name for gesture in gestures for name in ("rest", gesture)], 100)
    return Recording(first + np.arange(len(labels)), 100, labels, f"from {first}")


PEOPLE = {
    "left": [numbered(0, "abab"), numbered(1000, "ab")],
    "right": [numbered(2000, "ab"), numbered(3000, "abab")],
}


def serials(recordings):
    return sorted(int(serial) for each in recordings for serial in each.samples[:, 0])


@pytest.mark.parametrize(
    ("split", "count"), [("repetition", 2), ("kfold", 6), ("file", 4), ("person", 2)]
)
def test_no_sample_is_on_both_sides_and_each_person_is_tested_on_their_own(split, count):
    folds = make_folds(PEOPLE, split)
    assert len(folds) == count
    for fold in folds:
        own, training = set(serials(PEOPLE[fold.person])), set(serials(fold.training))
        assert not training & set(serials(fold.test))
        assert set(serials(fold.test)) <= own
        assert not training & own if split == "person" else training <= own


@pytest.mark.parametrize("split", ["kfold", "file", "person"])
def test_every_sample_is_tested_once(split):
    tested = [each for fold in make_folds(PEOPLE, split, folds=2) for each in fold.test]
    assert serials(tested) == serials([*PEOPLE["left"], *PEOPLE["right"]])


def test_the_latest_repetitions_are_held_out_and_a_lone_one_is_kept_for_training():
    (fold,) = make_folds({"me": [numbered(0, "cababab")]})
    assert [each.gestures for each in fold.test] == [["a"], ["b"]]
    assert min(serials(fold.test)) > max(serials(fold.training))


def test_files_of_one_gesture_each_are_dealt_so_that_every_fold_trains_on_all():
    files = [numbered(1000 * n, gesture) for n, gesture in enumerate("abab")]
    for fold in make_folds({"me": files}, "file", folds=2):
        assert sorted(each.gestures for each in fold.training) == [["a"], ["b"]]


@pytest.mark.parametrize(
    ("recordings", "split", "advice"),
    [
        ([numbered(0, "ab")], "repetition", "made twice"),
        ([numbered(0, "abab")], "file", "two or more files"),
        ([numbered(0, "abab")], "person", "two or more people"),
        ([numbered(0, "abab")] * 2, "kfold", "same signal"),
        ([numbered(0, "abab")], "windows", "leaky-windows"),
    ],
)
def test_a_split_that_cannot_be_honest_is_refused(recordings, split, advice):
    with pytest.raises(UserError, match=advice):
        make_folds({"me": recordings}, split)
