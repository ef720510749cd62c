"""Data flows one way, so imports do too."""

import ast
import subprocess
import sys
from functools import cache

import networkx
import pytest

from tests.helpers import EXAMPLES, ROOT

BELOW_ENGINES = {"language", "task", "plan"}
ENGINES = {"planspace", "belief"}
MAY_IMPORT = {
    "language": set(),
    "authoring": {"language", "task"},
    "task": {"language"},
    "plan": {"language", "task"},
    "causal": BELOW_ENGINES,
    "planspace": BELOW_ENGINES,
    "belief": BELOW_ENGINES | {"causal"},
    "execution": BELOW_ENGINES,
    "editing": BELOW_ENGINES | {"causal", "execution"},
    "solving": BELOW_ENGINES | ENGINES | {"causal", "execution", "editing"},
    "deployment": BELOW_ENGINES | {"execution", "solving"},
    "diagram": {"plan", "authoring", "deployment"},
    "unified": BELOW_ENGINES | {"execution", "solving", "deployment"},
    "cli": BELOW_ENGINES | {"planspace", "execution", "editing", "solving", "diagram"},
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("planner", "cassandra_gui")
    for path in sorted((ROOT / package).rglob("*.py"))
}


@cache
def nodes_of(module):
    return list(ast.walk(ast.parse(MODULES[module].read_bytes())))


def imported_by(module):
    """Late imports count, and so do those made only for type checking."""
    for node in nodes_of(module):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def within(package):
    return [module for module in MODULES if f"{module}.".startswith(f"{package}.")]


def imported(package):
    return {name for module in within(package) for name in imported_by(module)}


def circles(edges):
    return [sorted(part) for part in networkx.strongly_connected_components(networkx.DiGraph(edges)) if len(part) > 1]


@pytest.mark.parametrize("stage", sorted(path.parent.name for path in ROOT.glob("planner/*/__init__.py")))
def test_a_stage_imports_only_those_before_it(stage):
    used = {name.split(".")[1] for name in imported(f"planner.{stage}") if name.startswith("planner.")}
    assert used & set(MAY_IMPORT) <= MAY_IMPORT[stage] | {stage}


def test_no_modules_import_each_other():
    assert circles([(module, name) for module in MODULES for name in imported_by(module) if name in MODULES]) == []


@pytest.mark.parametrize("package", ["cassandra_gui", "planner.belief", "planner.planspace"])
def test_no_folders_import_each_other(package):
    folders = [module for module, path in MODULES.items() if path.stem == "__init__"]
    folders = [folder for folder in folders if folder.rpartition(".")[0] == package]
    assert circles([(one, other) for one in folders for other in folders if imported(one) & {*within(other)}]) == []


def test_nothing_is_called_by_its_name_as_text():
    calls = [(module, node) for module in MODULES for node in nodes_of(module) if isinstance(node, ast.Call)]
    assert [module for module, call in calls if isinstance(call.func, ast.Name) and call.func.id == "getattr"] == []


def test_the_planner_knows_nothing_of_the_window():
    assert "cassandra_gui" not in {name.split(".")[0] for name in imported("planner")}


def test_qt_stays_out_of_the_planning_process_and_of_programs_that_use_the_planner():
    modules = {*within("planner"), *within("cassandra_gui.planning")} - {*within("planner.diagram.painter")}
    assert [module for module in modules if any(name.startswith("PySide6") for name in imported_by(module))] == []
    assert {name for name in imported("cassandra_gui.planning") if name.startswith("cassandra_gui")} <= modules


def test_solving_loads_no_drawing_library():
    program = (
        "import sys; from planner.cli.main import run; run(['solve', sys.argv[1]]);"
        "sys.exit(sorted({'networkx', 'pygraphviz', 'PySide6'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", program, EXAMPLES / "bomb.cas"], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr
