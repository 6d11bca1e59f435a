import io

import numpy as np
import pytest
from edfio import Bdf, BdfSignal, Edf, EdfAnnotation, EdfSignal

from emgcontrol import UserError
from tests.recordings.samples import SIGNAL

WAVES = np.tile(SIGNAL, (5, 1))  # 3 s at 200 Hz


def edf(signals, annotations=None, kinds=(Edf, EdfSignal)):
    made = [kinds[1](data, len(data) / 3, label=name) for name, data in signals.items()]
    kinds[0](made, annotations=annotations).write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("kinds", [(Edf, EdfSignal), (Bdf, BdfSignal)])
def test_emg_signals_with_annotations_as_labels(read, caplog, kinds):
    signals = {"EEG Fp1": WAVES[:, 2], "EMG flexor": WAVES[:, 0], "EMG extensor": WAVES[:, 1]}
    marks = [EdfAnnotation(0, None, "Recording starts"), EdfAnnotation(1, 0.5, "Fist")]
    recording = read(edf(signals, marks, kinds))
    np.testing.assert_allclose(recording.samples, WAVES[:, :2], atol=0.01)
    assert recording.rate == 200
    assert recording.runs() == [("rest", 0, 200), ("fist", 200, 300), ("rest", 300, 600)]
    assert "EEG Fp1" in caplog.text
    assert "1 annotation with no duration" in caplog.text


def test_where_rest_is_marked_the_remainder_is_unknown(read):
    marks = [EdfAnnotation(0, 1, "rest"), EdfAnnotation(2, 5, "fist")]
    runs = read(edf({"arm": WAVES[:, 0]}, marks)).runs()
    assert runs == [("rest", 0, 200), ("", 200, 400), ("fist", 400, 600)]


def test_signals_of_different_rates(read):
    content = edf({"slow": WAVES[:150, 2], "arm": WAVES[:, 0], "Status": WAVES[:, 1]})
    np.testing.assert_allclose(read(content).samples, WAVES[:, :1], atol=0.01)
    assert read(content, columns="slow").rate == 50
    with pytest.raises(UserError, match="one rate"):
        read(content, columns="1-2")


def test_a_file_cut_short_keeps_its_whole_records(read, caplog):
    content = edf({"arm": WAVES[:, 0]})
    assert len(read(content[:-10])) == 400
    assert "truncated" in caplog.text
    with pytest.raises(UserError, match="cut short"):
        read(content[:300])


def test_a_break_in_the_recording_is_reported(read, caplog):
    content = edf({"arm": WAVES[:, 0]}, [EdfAnnotation(0, 1, "fist")])
    assert read(content.replace(b"+2\x14\x14", b"+7\x14\x14")).labels is None
    assert "gaps in time" in caplog.text
