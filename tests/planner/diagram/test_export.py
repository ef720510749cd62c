import html
import re
import struct
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pygraphviz
import pytest

from planner.diagram.export import export
from planner.diagram.formats import FORMATS
from planner.plan.storage import from_json
from tests.helpers import ROOT
from tests.planner.diagram.plans import AWKWARD, COIN, awkward
from tests.planner.diagram.reading import pdf_texts, svg_texts

each_name = pytest.mark.parametrize("name", AWKWARD)


@pytest.fixture
def exported(tmp_path):
    def run(plan, suffix, **options):
        path = tmp_path / f"a plan; $(x){suffix}"
        export(plan, path, **options)
        return path.read_bytes()

    return run


@each_name
def test_svg(exported, name):
    # The call and its argument, a chip, a condition, and both flaws.
    texts = svg_texts(exported(awkward(name), ".svg", detail="conditions"))
    assert (texts.count(name), texts.count(f"{name}?")) == (6, 1)


def test_pdf_holds_real_text_and_no_image(exported):
    name = "".join(name for name in AWKWARD[1:4])
    data = exported(awkward(name), ".pdf", detail="conditions")
    assert data.startswith(b"%PDF")
    assert b"/Subtype /Image" not in data
    assert "".join(pdf_texts(data)).count(name) >= 7


def test_png_has_the_size_of_the_svg_times_the_scale(exported):
    plan, scale = awkward(AWKWARD[0]), 3
    size = map(float, ElementTree.fromstring(exported(plan, ".svg")).get("viewBox").split()[2:])
    pixels = struct.unpack(">II", exported(plan, ".png", scale=scale)[16:24])
    assert pixels == pytest.approx([side * scale for side in size], abs=1)


@each_name
def test_dot_as_graphviz_reads_it(exported, name):
    graph = pygraphviz.AGraph(string=exported(awkward(name), ".dot", detail="conditions").decode())
    texts = svg_texts(graph.draw(format="svg", prog="dot"))
    assert {f"{name}1 {name} {name}", f"{name}2 {name}?", name, f"open: {name}"} <= set(texts)


@each_name
def test_mermaid(exported, name):
    text = exported(awkward(name), ".mmd").decode()
    labels = re.findall('"([^"]*)"', text)
    assert not re.search(r"[<>&\\$`*%]", "".join(labels))
    assert f"{name}1 {name} {name}" in [html.unescape(label.replace("#", "&#")) for label in labels]
    assert text.count("==>") == 2


@each_name
def test_text_and_json(exported, name):
    assert f"({name} {name})" in exported(awkward(name), ".txt").decode()
    assert from_json(exported(awkward(name), ".json")) == awkward(name)


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.notes, self._note = [], {}, None
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "template":
            self._note = self.notes[dict(attributes)["id"]] = []

    def handle_endtag(self, tag):
        if tag == "template":
            self._note = None

    def handle_data(self, data):
        if self._note is not None:
            self._note.append(data.strip())


@each_name
def test_the_page_describes_whatever_can_be_clicked_and_fetches_nothing(exported, name):
    page = Page(exported(awkward(name), ".html"))
    kinds = [tag for tag, _ in page.tags]
    assert ("b" in kinds, kinds.count("script")) == (False, 1)
    assert all(
        f"{name}" in " ".join(page.notes[found["data-part"]])
        for _, found in page.tags
        if "data-part" in found
        if found["data-part"] != "step/0//-1"
    )
    assert all(found["href"].startswith(("#", "data:")) for _, found in page.tags if "href" in found)
    assert not any("src" in found for _, found in page.tags)


def test_control_characters_leave_the_svg_well_formed(exported):
    assert "a\ufffd\ufffdb" in svg_texts(exported(awkward("a\x00\nb"), ".svg"))


def test_a_contingency_and_a_legend(exported):
    texts = svg_texts(exported(COIN, ".svg", contingency={"toss": "t"}, legend=True))
    assert (texts.count("turn-over"), texts.count("tip-coin")) == (1, 0)
    assert {"Contingency toss: t", "causal link", "sensing action"} <= set(texts)
    assert "failure" not in texts
    saved = from_json(exported(COIN, ".json", contingency={"toss": "t"}))
    assert (saved.status, len(saved.steps)) == ("incomplete", 5)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("old.gif", {}, "should end in"),
        ("old.png", {"scale": float("nan")}, "positive"),
        ("old.png", {"scale": 1e4}, "too large"),
        ("old.png", {"scale": 1e-9}, "less than a pixel"),
        ("old.svg", {"detail": "all"}, "detail"),
        ("old.svg", {"direction": "up"}, "direction"),
        ("old.svg", {"contingency": {"toss": "x"}}, "no outcome x"),
    ],
)
def test_a_bad_argument_leaves_the_old_file(tmp_path, name, options, message):
    (tmp_path / name).write_text("kept")
    with pytest.raises(ValueError, match=message):
        export(COIN, tmp_path / name, **options)
    assert (tmp_path / name).read_text() == "kept"


def test_every_format_is_written_quietly_and_without_qt(tmp_path):
    script = (
        "import sys, pathlib, planner; from tests.planner.diagram.plans import COIN\n"
        f"for suffix in {list(FORMATS)}: planner.export_plan(COIN, sys.argv[1] + suffix.upper(),"
        " contingency={'toss': 'h'} if suffix == '.plan' else None)\n"
        "assert 'PySide6' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "p"], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert len(list(tmp_path.iterdir())) == len(FORMATS)
