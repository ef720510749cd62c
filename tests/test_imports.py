"""Data flows one way, so imports do too."""

import ast
import subprocess
import sys

import pytest

from tests.helpers import EXAMPLES, ROOT

BELOW_ENGINES = {"language", "task", "plan"}
MAY_IMPORT = {
    "language": set(),
    "authoring": {"language", "task"},
    "task": {"language"},
    "plan": {"language", "task"},
    "causal": BELOW_ENGINES,
    "planspace": BELOW_ENGINES,
    "belief": BELOW_ENGINES | {"causal"},
    "execution": BELOW_ENGINES,
    "diagram": {"plan"},
    "solving": BELOW_ENGINES | {"planspace", "belief", "execution"},
    "cli": BELOW_ENGINES | {"planspace", "execution", "solving", "diagram"},
}


def imported(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("stage", sorted(path.parent.name for path in ROOT.glob("planner/*/__init__.py")))
def test_a_stage_imports_only_those_before_it(stage):
    used = {name.split(".")[1] for name in imported(ROOT / "planner" / stage) if name.startswith("planner.")}
    assert used & set(MAY_IMPORT) <= MAY_IMPORT[stage] | {stage}


def test_the_planner_knows_nothing_of_the_window():
    assert not {name.split(".")[0] for name in imported(ROOT / "planner")} & {"PySide6", "cassandra_gui"}


def test_solving_loads_no_drawing_library():
    program = (
        "import sys; from planner.cli.main import run; run(['solve', sys.argv[1]]);"
        "sys.exit(sorted({'networkx', 'pygraphviz'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", program, EXAMPLES / "bomb.cas"], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr
