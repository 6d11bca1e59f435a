"""The key-press suites, for all people and for those who were kept aside from tuning.

    python benchmarks/presses.py holds again flicks [--quick]

The suites and their judge are those of ../shared/bench/score.py. That streams 20 ms at a time; this
pushes each clip whole, which gives the same events several times sooner.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from joblib import Parallel, delayed

from emgcontrol import Engine, Model

BENCH = Path(__file__).resolve().parents[2] / "shared" / "bench"
sys.path.append(str(BENCH))

from clips import DATA, Clip, load  # noqa: E402
from score import FOLDERS, Tally, judge, summarise  # noqa: E402
from suites import cases  # noqa: E402
from systems import EmgControl, Press  # noqa: E402

Tallies = dict[tuple[str, float], Tally]  # by suite and sensitivity


def people(group: str) -> list[Path]:
    return sorted((DATA / FOLDERS[group]).glob("*.npz"))


def presses(model: Model, clip: Clip, sensitivity: float) -> list[Press]:
    engine = Engine(model, sensitivity)
    events = engine.push(clip.samples) + engine.reset()
    return [
        Press(round(start.time * clip.rate), round(end.time * clip.rate), start.gesture)
        for start, end in zip(events[::2], events[1::2], strict=True)
    ]


def score_person(
    group: str, file: Path, quick: bool = True, sensitivities: Sequence[float] = (0.5,)
) -> Tallies:
    system, tallies = EmgControl(), defaultdict(partial(defaultdict, list))
    for case in cases(group, load(file), quick):
        trained = system.train(case.training)
        models = {key: system.calibrate(trained, clips) for key, clips in case.calibrations.items()}
        for test in case.tests:
            for sensitivity in sensitivities:
                found = presses(models.get(test.calibration, trained), test.clip, sensitivity)
                judge(test, found, tallies[test.suite, sensitivity])
    return tallies


def figures(scored: Sequence[Tallies], suite: str, sensitivity: float = 0.5) -> dict[str, float]:
    summary = summarise([person[suite, sensitivity] for person in scored])
    return {name: value for name, value in summary.items() if value is not None}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="+", choices=list(FOLDERS))
    parser.add_argument("--quick", action="store_true", help="one wearing a person")
    arguments = parser.parse_args()
    for group in arguments.groups:
        jobs = (delayed(score_person)(group, file, arguments.quick) for file in people(group))
        scored = Parallel(n_jobs=-1, backend="multiprocessing")(jobs)
        for suite, _ in scored[0]:
            for who, some in (("all", scored), ("aside", scored[2::3])):
                cells = (f"{name} {value}" for name, value in figures(some, suite).items())
                print(f"{suite:10} {who:5}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main()
