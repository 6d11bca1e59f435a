import io
import json
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest
from sklearn.svm import SVC

from emgcontrol import Engine, Model, UserError, calibrate, load_recording
from emgcontrol.recognition.classifiers.svm import Svm
from tests.recognition.arm import GESTURES, holds, pressed

SAVED = Path(__file__).parents[1] / "saved"
MODEL = SAVED / "model-1.emgmodel"


def rewritten(path, name, change):
    with zipfile.ZipFile(MODEL) as old, zipfile.ZipFile(path, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return path


def as_npy(array):
    np.save(file := io.BytesIO(), array, allow_pickle=True)
    return file.getvalue()


def test_a_loaded_model_gives_the_same_events(model, tmp_path):
    model.save(tmp_path / "me.emgmodel")
    samples = holds(*GESTURES).samples
    assert Engine(Model.load(tmp_path / "me.emgmodel")).push(samples) == Engine(model).push(samples)


def test_a_model_of_format_1_opens_whole():
    model, recording = Model.load(MODEL), load_recording(SAVED / "model-1-signal.csv")
    assert (model.rate, model.channels, model.inputs) == (200, 3, (1, 3, 6))
    assert pressed(model, recording.samples) == ["wave_in", "fist"]
    assert pressed(calibrate(model, [recording]), recording.samples) == ["wave_in", "fist"]


@pytest.mark.parametrize("count", [2, 4])
def test_the_svm_runs_from_arrays_as_scikit_learn_would(count):
    classes = np.arange(200) % count
    features = np.random.default_rng(0).normal(classes[:, None], 1, (200, 3))
    theirs = SVC(gamma=0.3, decision_function_shape="ovo").fit(features, classes)
    duels = theirs.decision_function(features)
    expected = -duels if count == 2 else duels[:, :3].min(axis=1)
    ours = Svm.fit(features, classes, gamma=0.3).margins(features)[:, 0]
    assert ours == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not an emgcontrol model"),
        (b"time,ch1\n0,1\n", "not an emgcontrol model"),
        (pickle.dumps({"rate": 200}), "not an emgcontrol model"),
        (MODEL.read_bytes()[:3000], "cut short"),
    ],
    ids=["empty", "csv", "pickle", "half"],
)
def test_other_files_are_refused(tmp_path, content, cause):
    (tmp_path / "m").write_bytes(content)
    with pytest.raises(UserError, match=cause):
        Model.load(tmp_path / "m")


def test_a_later_version_asks_for_an_upgrade(tmp_path):
    def later(header):
        return json.dumps({**json.loads(header), "version": 99})

    with pytest.raises(UserError, match="later version"):
        Model.load(rewritten(tmp_path / "m", "model.json", later))


@pytest.mark.parametrize("array", [np.array([print], dtype=object), np.zeros((2, 2))])
def test_arrays_that_hold_code_or_do_not_fit_are_refused(tmp_path, array):
    with pytest.raises(UserError, match="damaged"):
        Model.load(rewritten(tmp_path / "m", "stage0/vectors.npy", lambda _: as_npy(array)))
