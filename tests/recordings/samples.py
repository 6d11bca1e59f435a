"""One small synthetic recording, and ways to write it down."""

import numpy as np

ROWS, RATE = 120, 200
SIGNAL = np.random.default_rng(1).integers(-400, 400, (ROWS, 3)) / 4
LABELS = ["rest"] * 40 + ["fist"] * 40 + ["wave_in"] * 40
TIMES_S = np.arange(ROWS) / RATE
CODES = np.repeat([0, 2, 1], 40)
EIGHT = np.random.default_rng(2).integers(-128, 128, (ROWS, 8))


def table(*columns, header=None, separator=","):
    """Text with a line for each row of `columns`, which may be matrices."""
    cells = np.column_stack([np.asarray(column).astype(str) for column in columns])
    lines = [header] * bool(header) + [separator.join(row) for row in cells]
    return "".join(f"{line}\n" for line in lines)


CLEAN = table(TIMES_S, SIGNAL, LABELS, header="time,ch1,ch2,ch3,label")


def assert_whole(recording, labels=LABELS):
    np.testing.assert_array_equal(recording.samples, SIGNAL)
    assert recording.rate == RATE
    assert (None if recording.labels is None else recording.labels.tolist()) == labels
