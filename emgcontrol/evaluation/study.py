"""Run recipes over folds in parallel, with grid search and sweeps."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed

from emgcontrol.core.errors import UserError
from emgcontrol.core.gestures import REST
from emgcontrol.evaluation.measuring import Specimen, measure, measure_leaky
from emgcontrol.evaluation.scores import Tally
from emgcontrol.evaluation.splits import LEAKY, Fold, People, by_repetition, make_folds
from emgcontrol.recognition.preparation import as_list, check_trainable, gesture_names
from emgcontrol.recognition.recipe import Recipe
from emgcontrol.recognition.settings import as_list as split_values
from emgcontrol.recognition.settings import quoted, spelling
from emgcontrol.recordings.recording import Recording

log = logging.getLogger(__name__)
T = TypeVar("T")
Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]  # results, their count, what they are
CHANNELS = "channels"
MOST_GRID_POINTS = 256


@dataclass(frozen=True)
class Axis:
    """A setting, and the values to try for it."""

    name: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Axis":
        name, _, values = text.partition("=")
        if not (listed := split_values(name, values)):
            raise UserError(f"There are no values in {quoted(text)}. Write them as in k=1,3,5.")
        return cls(spelling(name), tuple(dict.fromkeys(listed)))

    @property
    def changes(self) -> list[str]:
        return [f"{self.name}={value}" for value in self.values]


@dataclass(frozen=True)
class Plan:
    recipes: Sequence[Recipe]
    split: str = "repetition"
    folds: int = 10
    realign: bool = False
    grid: Sequence[Axis] = ()
    sweeps: Sequence[Axis] = ()
    drawn: bool = False  # keep what a report needs
    jobs: int | None = None  # None is one for each core

    def __post_init__(self) -> None:
        if (count := math.prod(len(axis.values) for axis in self.grid)) > MOST_GRID_POINTS:
            raise UserError(f"The grid has {count} points. Give at most {MOST_GRID_POINTS}.")
        swept = [[c] for axis in self.sweeps if axis.name != CHANNELS for c in axis.changes]
        for recipe, changes in product(self.recipes, [*self.grid_points, *swept]):
            recipe.changed(changes)  # a mistake shows now, not after minutes of work

    @property
    def grid_points(self) -> list[tuple[str, ...]]:
        return list(product(*(axis.changes for axis in self.grid)))


@dataclass
class Result:
    """How one recipe did."""

    recipe: Recipe
    people: dict[str, Tally]
    chosen: list[tuple[str, ...]]  # the grid point of each fold
    specimen: Specimen | None
    leaky: Tally | None = None
    sweeps: dict[str, dict[str, Tally]] = field(default_factory=dict)  # by setting and value

    @property
    def total(self) -> Tally:
        return Tally.total(self.people.values())


@dataclass(frozen=True)
class Study:
    plan: Plan
    names: tuple[str, ...]  # rest, then the gestures
    folds: list[Fold]
    results: list[Result]


def run_study(people: People, plan: Plan, progress: Progress = lambda jobs, *_: jobs) -> Study:
    people = {person: as_list(recordings) for person, recordings in people.items()}
    everything = [recording for own in people.values() for recording in own]
    for trained_together in [everything] if plan.split == "person" else people.values():
        check_trainable(trained_together)
    counts = (value for axis in plan.sweeps if axis.name == CHANNELS for value in axis.values)
    for count, recording in product(counts, everything):
        spread_channels(recording.channels, count)
    folds = make_folds(people, plan.split, plan.folds)
    workshop = _Workshop(plan, people, folds, progress)
    for recipe in plan.recipes:
        for note in recipe.notes(everything[0].rate):
            log.info("%s", note)
    return Study(plan, (REST, *gesture_names(everything)), folds, workshop.results())


def spread_channels(total: int, count: str) -> list[int]:
    """The columns of `count` channels, evenly spaced around the arm."""
    if count not in map(str, range(1, total + 1)):
        raise UserError(f"channels cannot be {quoted(count)}. Give counts from 1 to {total}.")
    return [number * total // int(count) for number in range(int(count))]


@dataclass(frozen=True)
class _Workshop:
    plan: Plan
    people: People
    folds: list[Fold]
    progress: Progress

    def results(self) -> list[Result]:
        plan, chosen = self.plan, self._search()
        jobs = [
            partial(measure, recipe.changed(point), fold, plan.realign, drawn=plan.drawn and not n)
            for recipe, points in zip(plan.recipes, chosen, strict=True)
            for n, (fold, point) in enumerate(zip(self.folds, points, strict=True))
        ]
        measured = self._run(jobs, "Testing", len(self.folds))
        results = [
            Result(recipe, self._by_person([tally for tally, _ in own]), points, own[0][1])
            for recipe, points, own in zip(plan.recipes, chosen, measured, strict=True)
        ]
        for result in results:
            if plan.split == LEAKY:
                result.leaky = self._leak(result)
            result.sweeps = {axis.name: self._sweep(result, axis) for axis in plan.sweeps}
        return results

    def _search(self) -> list[list[tuple[str, ...]]]:
        """For each recipe and fold, the grid point that does best within its training data."""
        plan, points = self.plan, self.plan.grid_points
        if len(points) == 1:
            return [points * len(self.folds) for _ in plan.recipes]
        inner = [_inner_fold(fold) for fold in self.folds]
        jobs = [
            partial(measure, recipe.changed(point), fold, plan.realign, presses=False)
            for recipe, fold, point in product(plan.recipes, inner, points)
        ]
        best = []
        for measured in self._run(jobs, "Grid search", len(points)):
            scores = [tally.balanced_accuracy or 0 for tally, _ in measured]
            best.append(points[scores.index(max(scores))])
        return _grouped(best, len(self.folds))

    def _leak(self, result: Result) -> Tally:
        jobs = [
            partial(measure_leaky, result.recipe.changed(point), recordings, self.plan.realign)
            for point, recordings in zip(result.chosen, self.people.values(), strict=True)
        ]
        return Tally.total(self._run(jobs, f"Leaky split of {result.recipe.name}", len(jobs))[0])

    def _sweep(self, result: Result, axis: Axis) -> dict[str, Tally]:
        jobs = [
            partial(_measure_at, result.recipe.changed(point), fold, self.plan.realign, change)
            for change in axis.changes
            for fold, point in zip(self.folds, result.chosen, strict=True)
        ]
        measured = self._run(jobs, f"Sweep of {axis.name}", len(self.folds))
        return dict(zip(axis.values, map(Tally.total, measured), strict=True))

    def _by_person(self, tallies: Sequence[Tally]) -> dict[str, Tally]:
        pairs = list(zip(self.folds, tallies, strict=True))
        return {
            person: Tally.total(tally for fold, tally in pairs if fold.person == person)
            for person in self.people
        }

    def _run(self, jobs: Sequence[Callable[[], T]], title: str, group: int) -> list[list[T]]:
        """The jobs' results in order, in groups of one size."""
        workers = 1 if len(jobs) == 1 else min(self.plan.jobs or cpu_count(), cpu_count())
        running = Parallel(workers, return_as="generator")(delayed(job)() for job in jobs)
        return _grouped(list(self.progress(running, len(jobs), title)), group)


def _inner_fold(fold: Fold) -> Fold:
    try:
        return by_repetition(fold.person, fold.training, None)[0]
    except UserError as error:
        raise UserError(
            "Grid search holds out some of the training repetitions, and there are too few. "
            "Record each gesture three times or more, or leave out --grid."
        ) from error


def _measure_at(recipe: Recipe, fold: Fold, realign: bool, change: str) -> Tally:
    name, _, value = change.partition("=")
    if name != CHANNELS:
        return measure(recipe.changed([change]), fold, realign)[0]

    def fewer(recordings: Sequence[Recording]) -> list[Recording]:
        columns = spread_channels(recordings[0].channels, value)
        return [replace(each, samples=each.samples[:, columns]) for each in recordings]

    return measure(recipe, Fold(fold.person, fewer(fold.training), fewer(fold.test)), realign)[0]


def _grouped(items: list[T], size: int) -> list[list[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
