import json

import numpy as np
import pytest

from emgcontrol import UserError
from tests.recordings.samples import EIGHT, ROWS, table

COUNT = np.arange(ROWS)
ZEROS = np.zeros((ROWS, 3), dtype=int)
CLOCK = [f"12:00:{at / 250:06.3f}" for at in COUNT]
UNIX_MS = 1_557_936_053_000 + 4 * COUNT


def opensignals(*sensors_of_devices):
    """Two inputs a device, which are listed last one first."""
    devices = {
        f"mac{at}": {
            "position": at,
            "sampling rate": 1000,
            "sensor": sensors,
            "column": ["nSeq", "I1", "A1", "A2"],
        }
        for at, sensors in reversed(list(enumerate(sensors_of_devices)))
    }
    columns = [
        column
        for at in range(len(devices))
        for column in (COUNT % 16, COUNT // 60, EIGHT[:, 2 * at : 2 * at + 2])
    ]
    header = f"# OpenSignals Text File Format\n# {json.dumps(devices)}\n# EndOfHeader\n"
    return header + table(*columns, separator="\t").replace("\n", "\t\n")


@pytest.mark.parametrize(
    ("sensors", "inputs"),
    [
        ([["RAW", "EMGBITREV"]], [1]),
        ([["RAW", "RAW"]], [0, 1]),
        ([["ECG", "RAW"]], [1]),
        ([["EMG", "ECG"], ["ACC", "EMG"]], [0, 3]),
    ],
)
def test_opensignals_gives_the_inputs_marked_as_emg(read, sensors, inputs):
    recording = read(opensignals(*sensors))
    np.testing.assert_array_equal(recording.samples, EIGHT[:, inputs])
    assert (recording.rate, recording.labels) == (1000, None)


def test_opensignals_inputs_can_be_named(read):
    recording = read(opensignals(["RAW", "EMG"]), columns="A1")
    np.testing.assert_array_equal(recording.samples, EIGHT[:, :1])


def test_a_damaged_opensignals_header_is_refused(read):
    with pytest.raises(UserError, match="header is damaged"):
        read(opensignals(["RAW", "EMG"]).replace('"sensor"', "'sensor"))


@pytest.mark.parametrize("channels", [4, 8, 16])
@pytest.mark.parametrize("version", ["oldest", "old", "new"])
def test_openbci_of_every_age_and_board(read, version, channels):
    signal = np.hstack([EIGHT, EIGHT[::-1]])[:, :channels] / 4
    top = "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n"
    top += f"%Number of channels = {channels}\n" * (version != "oldest")
    columns = [COUNT, signal, ZEROS, CLOCK, *[UNIX_MS] * (version != "oldest")]
    if version == "new":
        names = ", ".join(f"EXG Channel {at}" for at in range(channels))
        top += f"Sample Index, {names}, Accel Channel 0, Other, Other, Timestamp, Timestamp\n"
    recording = read(top + table(*columns, separator=", "))
    np.testing.assert_array_equal(recording.samples, signal)
    assert (recording.rate, recording.labels) == (250, None)


def test_a_myo_capture_is_at_the_myos_own_rate(read):
    stamps_us = 1_541_872_950_000_000 + COUNT // 2 * 9900
    header = "timestamp," + ",".join(f"emg{at}" for at in range(1, 9))
    recording = read(table(stamps_us, EIGHT, header=header))
    np.testing.assert_array_equal(recording.samples, EIGHT)
    assert recording.rate == 200


def test_uci_class_0_is_unmarked(read):
    header = "\t".join(["time", *(f"channel{at}" for at in range(1, 9)), "class"])
    recording = read(table(COUNT + 1, EIGHT / 1e5, COUNT // 15, header=header, separator="\t"))
    names = ["", "rest", "fist", "flexion", "extension", "radial", "ulnar", "palm"]
    assert [label for label, _, _ in recording.runs()] == names
    assert (recording.channels, recording.rate) == (8, 1000)


@pytest.mark.parametrize("timed", [True, False])
def test_putemg(read, timed):
    signal = np.tile(EIGHT, 3) + np.arange(24)
    classes = np.repeat([-1, 0, 1, 2, 3, 6, 7, 8, 9, 0], 12)
    header = ",".join(f"EMG_{at}" for at in range(1, 25)) + ",TRAJ_1,type,TRAJ_GT,VIDEO_STAMP"
    columns = [signal, COUNT // 30, ["emg_gestures"] * ROWS, classes, COUNT // 5]
    text = table(*[COUNT / 5120] * timed, *columns, header="," * timed + header)
    recording = read(text)
    np.testing.assert_array_equal(recording.samples, signal)
    assert recording.rate == 5120
    assert [label for label, _, _ in recording.runs()][:6] == [
        *("", "rest", "fist", "flexion", "extension", "pinch_index")
    ]
