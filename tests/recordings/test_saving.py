import csv
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emgcontrol import Recording, UserError, load_recording
from emgcontrol.recordings.saving import CsvWriter, save_recording
from emgcontrol.recordings.spreadsheet import from_spreadsheet, spreadsheet_safe
from tests.recordings.samples import LABELS, RATE, SIGNAL, assert_whole

SAVED = Path(__file__).parents[1] / "saved" / "recording-1.csv"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "take.csv"


def test_format_1_still_opens_and_is_what_we_write(path):
    recording = load_recording(SAVED)
    assert (recording.samples.shape, recording.rate) == ((12, 2), 200)
    assert recording.samples[1].tolist() == [-2.5, 14]
    assert recording.runs() == [("rest", 0, 3), ("fist", 3, 6), ("=1+1", 6, 9), ("", 9, 12)]
    save_recording(path, recording)
    assert path.read_text() == SAVED.read_text()


@pytest.mark.parametrize("rows", [3, 2000])
@pytest.mark.parametrize("rate", [10, 50, 199.87, 200, 333.3, 1024, 1925.926, 4700, 5120, 10_000])
def test_rate_and_samples_come_back_exactly(path, caplog, rate, rows):
    samples = np.random.default_rng(0).normal(size=(rows, 2)) * [1e-7, 1e7]
    save_recording(path, Recording(samples, rate))
    recording = load_recording(path)
    assert recording.rate == pytest.approx(rate, rel=1e-6 if rows == 3 else 0, abs=0)
    np.testing.assert_array_equal(recording.samples, samples)
    assert recording.labels is None
    assert not caplog.text


def test_channels_that_look_like_a_clock_or_labels_stay_channels(path):
    samples = np.column_stack([np.arange(100), np.arange(100) // 50, np.zeros(100)])
    samples[0, 2] = np.nan
    save_recording(path, Recording(samples, 200))
    np.testing.assert_array_equal(load_recording(path).samples, samples)


@pytest.mark.parametrize("repeats", [1, 40])
@pytest.mark.parametrize(
    "label",
    [
        *("<b>", "=1+1", '=HYPERLINK("a","b")', "+x", "-1", "@SUM(A1)", "\t=1", "'=1", "'tis"),
        *(
            "a,b",
            "a;=1",
            'say "hi"',
            '5"',
            "Thumb Up",
            "#1",
            "1,5",
            "007",
            "idle",
            "nan",
            "握る ✊",
        ),
    ],
)
def test_labels_stay_text_and_come_back_unchanged(path, label, repeats):
    labels = ["rest"] * repeats + [label] * repeats
    save_recording(path, Recording(SIGNAL[: len(labels)], RATE, labels))
    assert load_recording(path).labels.tolist() == labels
    with path.open(encoding="utf-8", newline="") as file:
        assert not any(row[-1].startswith(tuple("=+-@\t")) for row in csv.reader(file))


@given(st.text("'=+-@ \ta", max_size=5))
def test_protection_from_spreadsheets_is_undone_exactly(text):
    assert from_spreadsheet(spreadsheet_safe(text)) == text
    assert not spreadsheet_safe(text).lstrip().startswith(tuple("=+-@"))


def test_a_failed_save_leaves_the_old_file(path):
    path.write_text("old")
    with pytest.raises(UserError, match="one line"):
        save_recording(path, Recording(SIGNAL[:2], RATE, ["rest", "two\nlines"]))
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]


def test_the_writer_saves_as_it_goes(path):
    with CsvWriter(path, RATE, 3) as writer:
        for start in range(0, len(SIGNAL), 20):
            writer.write(SIGNAL[start : start + 20], LABELS[start])
            assert len(load_recording(path)) == start + 20
    assert_whole(load_recording(path))


def test_the_writer_leaves_the_old_file_if_no_signal_comes(path):
    path.write_text("old")
    with CsvWriter(path, RATE, 3) as writer:
        writer.write(SIGNAL[:0])
    assert path.read_text() == "old"


def test_our_csv_needs_no_heavy_library():
    script = (
        "import sys, emgcontrol; emgcontrol.load_recording(sys.argv[1]);"
        "print(*{'scipy', 'edfio', 'sklearn'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", script, SAVED]).strip()
