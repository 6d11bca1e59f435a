"""How fast a long recording loads, and in how much memory: `python benchmarks/loading.py`.

Each load runs in a fresh process. Time is processor time, the best of a few turns; memory is the
peak resident size of that whole process. The signal is noise: only its size matters here.
"""

import logging
import resource
import sys
import tempfile
import time
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from emgcontrol import load_recording
from emgcontrol.core.gestures import REST, STANDARD_GESTURES
from emgcontrol.recordings.saving import CsvWriter

RATE, CHANNELS, HOLD_S = 200, 8, 5
TURNS = 3
MAX_OVER_LOADTXT, MAX_GROWTH, MAX_MEMORY = 2, 12, 3


def write_hour(path: Path) -> None:
    noise = np.random.default_rng(0)
    with CsvWriter(path, RATE, CHANNELS) as writer:
        for hold in range(3600 // HOLD_S):
            gesture = STANDARD_GESTURES[hold // 2 % len(STANDARD_GESTURES)]
            samples = noise.normal(0, 25 if hold % 2 else 3, (HOLD_S * RATE, CHANNELS)).round()
            writer.write(samples, gesture if hold % 2 else REST)


def write_ten_hours(path: Path, hour: Path) -> None:
    header, *lines = hour.read_text().splitlines(keepends=True)
    cells = [line.partition(",")[2] for line in lines]
    with path.open("w") as file:
        file.write(header)
        file.writelines(f"{at / RATE:.3f},{row}" for at, row in enumerate(cells * 10))


def write_headerless(path: Path, ours: Path) -> None:
    """The same signal with a numeric label, so that every column must be judged by content."""
    recording = load_recording(ours)
    _, codes = np.unique(recording.labels, return_inverse=True)
    np.savetxt(path, np.column_stack([recording.samples, codes]), "%d", ",")


def load(path: Path, by_numpy: bool) -> tuple[float, float]:
    """Seconds, and peak memory over the size of the samples."""
    ours = path.suffix == ".csv"
    logging.disable()
    start_s = time.process_time()
    if by_numpy:  # it is spared the labels of our CSV, which it cannot read as numbers
        samples = np.loadtxt(path, delimiter=",", skiprows=int(ours), usecols=range(CHANNELS + 1))
    else:
        samples = load_recording(path, rate=None if ours else RATE).samples
    seconds = time.process_time() - start_s
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / samples.nbytes


def verdict(text: str, ratio: float, target: float) -> bool:
    print(f"{text}: {ratio:.2f} times (at most {target}){'' if ratio <= target else '  MISSED'}")
    return ratio <= target


def main() -> int:
    workers = get_context("spawn").Pool(1, maxtasksperchild=1)
    with tempfile.TemporaryDirectory() as folder, workers:
        hour, bare, ten = (Path(folder, name) for name in ("1.csv", "1.txt", "10.csv"))
        write_hour(hour)
        workers.apply(write_ten_hours, (ten, hour))
        workers.apply(write_headerless, (bare, hour))
        cases = [(hour, False), (hour, True), (bare, False), (bare, True), (ten, False)]
        turns = [[workers.apply(load, case) for case in cases] for _ in range(TURNS)]
    hour_s, hour_numpy_s, bare_s, bare_numpy_s, ten_s = np.min(turns, axis=0)[:, 0]
    met = [
        verdict(
            f"An hour of our CSV, {hour_s:.2f} s, against loadtxt's {hour_numpy_s:.2f} s",
            hour_s / hour_numpy_s,
            MAX_OVER_LOADTXT,
        ),
        verdict(
            f"An hour with no header, {bare_s:.2f} s, against loadtxt's {bare_numpy_s:.2f} s",
            bare_s / bare_numpy_s,
            MAX_OVER_LOADTXT,
        ),
        verdict(f"Ten hours, {ten_s:.2f} s, against one", ten_s / hour_s, MAX_GROWTH),
        verdict("Ten hours' peak memory against the samples", np.max(turns, 0)[-1, 1], MAX_MEMORY),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
