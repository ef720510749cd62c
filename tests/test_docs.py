"""The manual's samples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

import planner
from planner.cli.arguments import parser
from planner.cli.main import run
from planner.plan.storage import from_json
from tests.helpers import EXAMPLES, ROOT, example

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def samples(language):
    return [
        pytest.param(text, id=f"{path.stem}-{number}")
        for path, page in PAGES.items()
        for number, text in enumerate(re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    ]


@pytest.fixture
def among_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "examples"))


@pytest.mark.parametrize("text", samples("python"))
def test_python_samples_run(text, among_examples, capsys):
    exec(text, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("text", samples("console"))
def test_commands_print_what_the_manual_shows(text, among_examples, capsys):
    for command, shown in re.findall(r"^\$ cassandra-plan (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        assert run(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert not shown or printed == shown


@pytest.mark.parametrize("text", [s for s in samples("lisp") if "(define (problem" in s.values[0]])
def test_whole_tasks_have_plans(text):
    assert planner.solve(planner.parse_task(text)).status == "solved"


@pytest.mark.parametrize("text", [s for s in samples("json") if '"cassandra-plan"' in s.values[0]])
def test_the_sample_plan_is_valid(text):
    assert planner.verify(from_json(text), example("coin-heads")).valid


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_lead_to_files_and_headings(path):
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", PAGES[path]):
        page = (path.parent / target).resolve() if target else path
        assert page.exists(), target
        headings = re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", line.lower()).replace(" ", "-") for line in headings]


def test_every_flag_and_exported_name_is_in_the_manual():
    page = PAGES[ROOT / "docs" / "command-line.md"]
    commands = parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for command in commands for flag in re.findall(r"--[a-z-]+", command.format_usage())}
    assert [name for name in [*flags, *planner.__all__] if name not in page] == []


def test_the_code_that_the_architecture_names_exists():
    paths = re.findall(r"`((?:planner|cassandra_gui)/[\w/.]*)`", PAGES[ROOT / "docs" / "architecture.md"])
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
