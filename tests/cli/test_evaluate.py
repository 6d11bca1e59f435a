import json
import sys
from base64 import b64decode
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

from emgcontrol.recordings.saving import save_recording
from tests.recognition.test_presets import holds

QUICK = ("--preset", "two-channel", "--set", "window_s=0.2", "--set", "step_s=0.05", "--jobs", 1)
AWKWARD = {"fist": "<b>$x^$[/b]", "spread": "=1+1", "rest": "rest"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recordings")
    for seed, name in enumerate(["one/a.csv", "one/b.csv", "two/a.csv"]):
        save_recording(folder / name, holds(seed, channels=3))
    return folder


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.sources = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_presets_compare_in_one_table(cli, folder):
    result = cli("evaluate", folder / "one/a.csv", "--preset", "default,pca-svm", "--jobs", 1)
    rows = [line.split() for line in result.out.splitlines()]
    default, whole = (next(row for row in rows if row[:1] == [n]) for n in ("default", "pca-svm"))
    assert default[3:7] == whole[4:8] == ["100.0", "100.0", "0.0", "0.00"]
    assert "Tested: 2 repetitions" in result.out


@pytest.mark.parametrize(
    ("paths", "flags", "people", "repetitions"),
    [
        (["one/a.csv", "one/b.csv"], [], ["one"], 4),
        (["one/a.csv", "one/b.csv"], ["--split", "file"], ["one"], 12),
        (["one/a.csv", "one/b.csv"], ["--split", "person"], ["a.csv", "b.csv"], 12),
        (["one/a.csv", "one/b.csv"], ["--person", "file"], ["a.csv", "b.csv"], 4),
        (["one"], [], ["one"], 4),
        (["one"], ["--person", "file"], ["a.csv", "b.csv"], 4),
        (["one"], ["--split", "person"], ["a.csv", "b.csv"], 12),
        (["."], ["--split", "person"], ["one", "two"], 18),
        (["one/a.csv", "two/a.csv"], ["--split", "k-fold"], ["one", "two"], 12),
    ],
)
def test_who_is_a_person_and_what_is_tested(cli, folder, paths, flags, people, repetitions):
    result = cli("evaluate", *(folder / path for path in paths), *QUICK, *flags, "--json")
    (figures,) = json.loads(result.out)["results"]
    assert list(figures["people"]) == people
    assert figures["presses"]["repetitions"] == repetitions
    assert figures["presses"]["right"] == 100
    assert np.sum(figures["confusion"]) == figures["windows"]["count"]
    assert np.trace(figures["press_confusion"]) == repetitions


def test_the_leaky_figure_stands_beside_the_honest_one_with_a_warning(cli, folder):
    out = cli("evaluate", folder / "one/a.csv", *QUICK, "--split", "leaky-windows").out
    assert ["windows", "leaky", "balanced"] in [line.split()[:3] for line in out.splitlines()]
    assert "Do not quote it" in out


def test_takes_that_begin_in_mid_gesture_say_why_they_have_no_delay(cli, tmp_path):
    whole = holds(0, channels=3)
    for number, (_, start, stop) in enumerate(whole.runs()):
        save_recording(tmp_path / f"takes/{number}.csv", whole[start:stop])
    found = json.loads(cli("evaluate", tmp_path / "takes", *QUICK, "--json").out)
    assert found["results"][0]["presses"]["delay_ms"] is None
    assert any("no delay" in line for line in found["notes"])


def test_the_report_stands_alone_and_labels_stay_text(cli, tmp_path):
    plain, recording = holds(0, channels=3), tmp_path / "<b>.csv"
    labels = np.array([AWKWARD[label] for label in plain.labels])
    save_recording(recording, replace(plain, labels=labels))
    report = tmp_path / "report.html"
    flags = ("--sweep", "channels=1,3", "--report", report, "--json")
    result = cli("evaluate", recording, *QUICK, *flags)
    page = Page(report.read_text(encoding="utf-8"))
    assert set(json.loads(result.out)["classes"]) == set(AWKWARD.values())
    assert set(AWKWARD.values()) <= set(page.texts)
    assert not page.tags & {"b", "script", "link"}
    assert len(page.sources) == 9
    assert all(source.startswith("data:image/svg+xml;base64,") for source in page.sources)
    response_times = ElementTree.fromstring(b64decode(page.sources[1].partition(",")[2]))
    assert AWKWARD["fist"] in set(response_times.itertext())


def test_a_report_never_takes_the_place_of_a_recording(cli, folder):
    recording = folder / "one/a.csv"
    before = recording.read_bytes()
    result = cli("evaluate", recording, "--report", recording)
    assert (result.code, recording.read_bytes()) == (2, before)
    assert "--force" in result.err


def test_a_report_without_matplotlib_names_the_extra(cli, folder, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = cli("evaluate", folder / "one/a.csv", "--report", tmp_path / "report.html")
    assert (result.code, result.out) == (2, "")
    assert "[report]" in result.err


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        (["--preset", "sotff"], "Did you mean 'sotf'?"),
        (["--sweep", "k"], "k=1,3,5"),
        (["--sweep", "trees=10,100"], "classifier=forest"),
        (["--sweep", "channels=4"], "from 1 to 3"),
        (["--grid", "window_s=0.2,99"], "from 0.02 to 10"),
        ([f"--grid={name}=1,2,3,4,5,6,7" for name in ("c", "gamma", "order")], "at most 256"),
        (["--split", "file"], "two or more files"),
    ],
)
def test_a_mistake_exits_2_with_the_fix(cli, folder, flags, advice):
    result = cli("evaluate", folder / "one/a.csv", *flags)
    assert result.code == 2
    assert advice in result.err
