"""The report: one HTML page that holds its own plots, and runs and fetches nothing."""

import io
import json
import warnings
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any

from emgcontrol.core.errors import UserError
from emgcontrol.core.plugins import import_extra
from emgcontrol.core.storage import atomic_write
from emgcontrol.evaluation import plots, summary
from emgcontrol.evaluation.study import Result, Study

OPENING = '<!doctype html>\n<meta name="generator" content="emgcontrol evaluate">\n'
HEAD = """\
<html lang="en"><meta charset="utf-8"><title>emgcontrol evaluation</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
"""
STYLE = Path(__file__).with_name("report.css")
PLOT_STYLE = {
    "text.parse_math": False,  # a label such as $x$ stays text
    "svg.fonttype": "none",  # the browser has glyphs that matplotlib lacks
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
FEWEST_POINTS = 5  # to draw the features of


def check_writable(path: Path, force: bool) -> None:
    """Refuse, before the work is done, what would stop the report or lose another file."""
    import_extra("matplotlib", "report")
    if path.is_dir():
        raise UserError(f"{path} is a folder. Give the report a name, as in report.html.")
    if force or not path.is_file():
        return
    try:
        with path.open("rb") as file:
            if file.read(len(OPENING)) in (OPENING.encode(), b""):
                return
    except OSError as error:
        raise UserError(f"Cannot open {path}: {error.strerror}. Choose another name.") from error
    raise UserError(f"{path} exists and is not a report. Choose another name, or give --force.")


def write_report(path: Path, study: Study) -> None:
    terms = "".join(f"<dt>{term}</dt><dd>{text}</dd>" for term, text in summary.GLOSSARY.items())
    files = (f"{who}: {each.name}" for who, own in study.people.items() for each in own)
    parts = [
        f"{OPENING}{HEAD}<style>{STYLE.read_text(encoding='utf-8')}</style>",
        "<h1>Gesture recognition on held-out signal</h1>",
        _table(summary.overview(study)),
        *(f"<p>{escape(line)}</p>" for line in summary.caveats(study)),
        f"<dl>{terms}</dl>",
        _folded("The recordings", files),
        *(part for result in study.results for part in _section(study, result)),
    ]
    with atomic_write(path) as file:
        file.write("\n".join([*parts, "</html>"]).encode(errors="replace"))


def _section(study: Study, result: Result) -> Iterator[str]:
    yield f"<h2>{escape(result.recipe.name)}</h2><section>"
    yield from map(_table, summary.details(study, result))
    names, total = study.names, result.total
    windows, presses = (
        summary.confusion_matrix(study, each) for each in (total.confusion, total.press_confusion)
    )
    yield "</section><h3>Confusion matrices</h3><section>"
    yield _confusion("Windows: labels down, verdicts across", names, names, windows)
    pressed = ("no press", *names[1:])
    yield _confusion("Repetitions: cues down, first press across", names[1:], pressed, presses[1:])
    yield "</section><section>"
    yield _plot("Accuracy per person.", plots.people, result)
    yield _plot(
        "Response time beside gesture time: medians, from the muscles' onset.",
        *(plots.response_times, total, names),
    )
    for setting, tallies in result.sweeps.items():
        yield _plot(f"Sweep of {setting}.", plots.sweep, setting, tallies)
    yield "</section>"
    yield from _closer_look(study, result)
    lines = (f"{key}: {json.dumps(value)}" for key, value in result.recipe.to_dict().items())
    yield _folded("Every setting", lines)


def _folded(title: str, lines: Iterable[str]) -> str:
    text = escape("\n".join(lines))
    return f"<details><summary>{title}</summary><pre>{text}</pre></details>"


def _closer_look(study: Study, result: Result) -> Iterator[str]:
    if not (specimen := result.specimen):
        return
    palette = plots.Palette(study.names)
    legend = "".join(
        f'<span><i style="color:{palette.colour(n)}">{palette.glyph(n)}</i>{escape(n)}</span>'
        for n in study.names
    )
    yield f"<h3>A closer look at {escape(specimen.fold.person)}, fold 1 of {len(study.folds)}</h3>"
    yield f'<div><p class="legend">{legend}</p><section>'
    shown = (specimen, palette)
    yield _plot(
        "Pieces of held-out signal, end to end, with cues and presses.",
        plots.signal,
        *shown,
        wide=True,
    )
    if min(len(specimen.test.classes), len(specimen.training.classes)) < FEWEST_POINTS:
        yield "<p>Too little was held out to draw its features.</p></section></div>"
        return
    yield _plot("Feature scatter: two that tell the classes apart.", plots.feature_scatter, *shown)
    yield _plot("t-SNE of the held-out features.", plots.tsne, *shown)
    yield _plot(
        "PCA of the training features: eigenvalues, and the variance explained so far.",
        *(plots.eigenvalues, specimen),
    )
    yield _plot(
        "The held-out points on the decision regions of "
        + (
            "the model." if plots.is_planar(specimen) else "a classifier given only two components."
        ),
        *(plots.decision_regions, *shown),
    )
    yield _plot("The held-out points on three components.", plots.three_components, *shown)
    yield "</section></div>"


def _table(table: summary.Table) -> str:
    head = "".join(f"<th>{escape(cell)}</th>" for cell in table.header)
    rows = [(name, "".join(f"<td>{cell}</td>" for cell in cells)) for name, *cells in table.rows]
    return _frame(table.title, head, rows)


def _confusion(
    title: str, down: Sequence[str], across: Sequence[str], counts: list[list[int]]
) -> str:
    def cell(count: int, total: int) -> str:
        share = count / max(total, 1)
        style = f"background:rgb(0 114 178 / {share:.2f});color:{'#fff' if share > 0.6 else '#222'}"
        return f'<td style="{style}">{count or "·"}</td>'

    head = "".join(f"<th><span>{escape(name)}</span></th>" for name in ("", *across))
    cells = ["".join(cell(count, sum(row)) for count in row) for row in counts]
    return _frame(title, head, list(zip(down, cells, strict=True)), "confusion")


def _frame(title: str, head: str, rows: list[tuple[str, str]], kind: str = "figures") -> str:
    """A table. The title and each row's name are text; the head and the cells are HTML."""
    body = "".join(f"<tr><th>{escape(name)}</th>{cells}</tr>" for name, cells in rows)
    return (
        f'<div class="{kind}"><table><caption>{escape(title)}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _plot(caption: str, draw: Callable[..., None], *arguments: Any, wide: bool = False) -> str:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    picture = io.BytesIO()
    with rc_context(PLOT_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure((11.2, 3.2) if wide else (5.5, 3.7), layout="constrained")
        draw(figure, *arguments)
        figure.savefig(picture, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{b64encode(picture.getvalue()).decode()}"
    return (
        f'<figure class="{"wide" if wide else "half"}"><img alt="{escape(caption)}" src="{source}">'
        f"<figcaption>{escape(caption)}</figcaption></figure>"
    )
