"""`emgcontrol evaluate`."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from emgcontrol.cli.console import messages, note, print_table, results
from emgcontrol.cli.options import ForceOption, JsonOption
from emgcontrol.cli.presets import PRESET_HELP, SetOption
from emgcontrol.cli.reading import read_recordings, reading_flags
from emgcontrol.recordings.overrides import Overrides

if TYPE_CHECKING:
    from emgcontrol.evaluation.splits import People
    from emgcontrol.evaluation.study import Study
    from emgcontrol.recognition.recipe import Recipe

commands = typer.Typer()


class Person(StrEnum):
    FOLDER = "folder"
    FILE = "file"


def _axes(text: str) -> Any:
    return Option(metavar="NAME=A,B,...", help=text)


@commands.command()
@reading_flags
def evaluate(
    files: Annotated[list[Path], Argument(help="Labelled recordings, or folders of them.")],
    preset: Annotated[
        list[str] | None, Option(help=f"{PRESET_HELP} Give several, or all, to compare them.")
    ] = None,
    changes: SetOption = None,
    split: Annotated[
        str,
        Option(
            help="What is held out: repetition, kfold, file or person. leaky-windows adds a random "
            "split of overlapping windows, which tests on what it trained on."
        ),
    ] = "repetition",
    folds: Annotated[int, Option(min=2, help="The most folds of a kfold or file split.")] = 10,
    person: Annotated[Person, Option(help="What holds one person's signal.")] = Person.FOLDER,
    realign: Annotated[
        bool, Option("--realign", help="Label test windows by the muscles, not by the cues.")
    ] = False,
    grid: Annotated[
        list[str] | None, _axes("Choose a setting within the training data: c=1,10,100.")
    ] = None,
    sweep: Annotated[
        list[str] | None, _axes("Test each value: k=1,3,5, window_s=0.1,0.3 or channels=2,4,8.")
    ] = None,
    jobs: Annotated[int | None, Option(min=1, help="Processes. Default: one a core.")] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a page with the plots.")
    ] = None,
    force: ForceOption = False,
    as_json: JsonOption = False,
    *,
    overrides: Overrides,
) -> None:
    """Measure presets on held-out signal, by windows and by key presses."""
    from emgcontrol.evaluation import summary
    from emgcontrol.evaluation.report import check_writable, write_report
    from emgcontrol.evaluation.study import Axis, Plan, run_study

    plan = Plan(
        _recipes(preset or ["default"], changes or []),
        split.strip().lower().replace("k-fold", "kfold"),
        folds,
        realign,
        [Axis.parse(text) for text in grid or []],
        [Axis.parse(text) for text in sweep or []],
        drawn=report is not None,
        jobs=jobs,
    )
    if report:
        check_writable(report, force)
    people = _read_people(files, person, overrides)
    if plan.split == "person" and len(people) == 1:
        people = _read_people(files, Person.FILE, overrides)
    study = run_study(people, plan, _progress)
    if as_json:
        print(json.dumps(summary.as_json(study)))
    else:
        _print_tables(study)
    if report:
        write_report(report, study)
        note(f"Wrote {report}.")


def _recipes(presets: Sequence[str], changes: Sequence[str]) -> "list[Recipe]":
    from emgcontrol.recognition.recipe import load_recipe, preset_names

    listed = [n for text in presets for n in ([text] if Path(text).suffix else text.split(","))]
    names = [n for name in listed for n in (preset_names() if name.lower() == "all" else [name])]
    recipes = {name: load_recipe(name, changes) for name in names}
    titles = [recipe.name for recipe in recipes.values()]
    return [r if titles.count(r.name) == 1 else replace(r, name=n) for n, r in recipes.items()]


def _read_people(files: Sequence[Path], person: Person, overrides: Overrides) -> "People":
    homes: dict[Path, list[Path]] = {}
    for path in files:
        alone = person == Person.FILE or path.is_dir() or len(files) == 1
        homes.setdefault(path.resolve() if alone else path.parent.resolve(), []).append(path)
    distinct = len({home.name for home in homes}) == len(homes)
    return {
        home.name if distinct else str(home): read_recordings(paths, overrides)
        for home, paths in homes.items()
    }


def _progress(running: Iterable[Any], count: int, title: str) -> Iterable[Any]:
    from rich.markup import escape
    from rich.progress import track

    hidden = not messages.is_terminal
    return track(running, escape(title), count, console=messages, transient=True, disable=hidden)


def _print_tables(study: "Study") -> None:
    from emgcontrol.evaluation import summary

    tables = [table for result in study.results for table in summary.details(study, result)]
    for table in [*tables, summary.overview(study)]:  # the comparison ends up nearest the prompt
        if table.title:
            results.print(table.title, style="bold")
        print_table(table.header, table.rows)
        results.print()
    for line in summary.caveats(study):
        results.print(line, soft_wrap=True)
