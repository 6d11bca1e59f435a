import json

import pytest

from tests.recordings.samples import CLEAN, CODES, ROWS, SIGNAL, table

WRIST = ["wave_in", "wave_out", "radial", "ulnar", "fist"]
LIBEMG = ["Hand_Close", "Hand_Open", "Wrist_Extension", "Wrist_Flexion"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "take.csv"


def test_says_what_each_column_was_taken_for(cli, path):
    path.write_text(CLEAN.replace("fist", "[bold]x"))
    code, out, err = cli("inspect", path)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (code, err) == (0, "")
    assert lines[0] == "emgcontrol CSV: 120 samples, 3 channels, 200 Hz, 0.6 s"
    assert {"1 time time in s", "3 ch2 channel 2", "5 label label", "[bold]x 1 0.2"} < set(lines)


def test_flags_override_and_notes_stay_out_of_the_json(cli, path):
    path.write_text(table(range(ROWS), SIGNAL, CODES) + "1,2\n")
    flags = ["--time-column", 1, "--time-unit", "ms", "--columns", "2-4", "--channels", "2-3"]
    _, out, err = cli("inspect", path, "--json", *flags, "--label-names", "1=fist,2=spread")
    summary = json.loads(out)
    assert [summary[key] for key in ("samples", "channels", "rate")] == [120, 2, 1000]
    assert summary["gestures"] == ["spread", "fist"]
    roles = [column["role"] for column in summary["columns"]]
    assert roles == ["time in ms", "unused", "channel 1", "channel 2", "label"]
    assert "Skipped 1 line" in err


def test_bad_input_exits_2_with_the_fix(cli, path):
    path.write_text(table(SIGNAL))
    code, out, err = cli("inspect", path)
    assert (code, out) == (2, "")
    assert "Give --rate" in err


@pytest.mark.parametrize(
    ("arguments", "samples", "channels", "rate", "gestures"),
    [
        ("wrist-csv/train.csv", 39_451, 8, 200, WRIST),
        ("wrist-csv/test.csv", 32_149, 8, 200, WRIST),
        ("myo-data-capture.csv", 2000, 8, 200, []),
        ("myo-torn-lines.txt --rate 200", 1998, 8, 200, ["2"]),
        ("pyomyo-50hz-envelope.csv --columns 1-8", 500, 8, 50, []),
        ("pyomyo-50hz-envelope.csv --channels 1-8", 500, 8, 50, []),
        ("libemg-folder --rate 200", 6036, 8, 200, LIBEMG),
        ("uci-gestures.txt", 12_000, 8, 960, ["fist", "flexion"]),
        ("ninapro-S1_A1_E1.mat", 101_014, 10, 100, [f"e1_{at:02}" for at in range(1, 13)]),
        ("opensignals-1ch.txt", 6000, 1, 1000, []),
        ("opensignals-6ch.txt", 3000, 2, 1000, []),
        ("openbci-v6.txt", 500, 8, 250, []),
        ("openbci-old.txt", 500, 8, 250, []),
        ("two-channel-mains-hum.txt", 9400, 2, 4700, []),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_real_files(cli, shared, arguments, samples, channels, rate, gestures):
    name, *flags = arguments.split()
    _, out, err = cli("inspect", shared / "files" / name, "--json", *flags)
    summary = json.loads(out)
    found = [summary[key] for key in ("samples", "channels", "rate", "gestures")]
    assert found == [samples, channels, rate, gestures]
    assert ("whole row: 1032, 1033." in err) == ("torn" in name) == ("Skipped" in err)
