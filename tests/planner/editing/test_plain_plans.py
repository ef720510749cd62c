import pytest

from planner import InputError, export_plan, read_plan, solve, verify
from planner.cli.main import run
from tests.helpers import EXAMPLES, example

BOMB = str(EXAMPLES / "bomb.cas")
CALLS = ["move rug toilet package-1", "dunk package-1", "move rug toilet package-2", "dunk package-2"]


def written(tmp_path, text, name="a.plan", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return tmp_path / name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "line",
    ["({1})\n", "{1}\r\n", "{0}: ({1}) ; why\n", "{0}.500: ({1})  [1.000]\n", "step {0}: {2}\n", "\t{0}) ({2})\n\n"],
)
def test_the_ways_in_which_planners_write_a_plan_are_read(tmp_path, line, encoding):
    text = "; cost = 4\n" + "".join(line.format(n, call, call.upper()) for n, call in enumerate(CALLS))
    plan = read_plan(written(tmp_path, text, "sas_plan", encoding), task := example("bomb"))
    assert [step.title for step in plan.steps if step.action] == CALLS
    assert verify(plan, task).valid
    assert {pair for pair in plan.order if {*pair} <= {*"1234"}} == {("1", "2"), ("3", "4")}
    assert any((link.producer, link.consumer) == ("1", "2") for link in plan.links)


def test_times_give_the_order(tmp_path):
    text = "".join(f"{time}: ({call})\n" for time, call in reversed(list(zip((1, 2, 9, 10), CALLS, strict=True))))
    assert read_plan(written(tmp_path, text), example("bomb")).status == "solved"


@pytest.mark.parametrize(
    ("line", "column", "said"),
    [
        ("(dunk package-1", 1, "expected one action"),
        ("(dunk package-1) (dunk package-2)", 1, "expected one action"),
        ("(dunc package-1)", 2, "did you mean dunk"),
        ("(dunk)", 2, "takes 1 argument"),
        ("3: (dunk parcel)", 10, "no object parcel"),
    ],
)
def test_a_line_that_cannot_be_read_is_an_error_with_its_position(tmp_path, line, column, said):
    with pytest.raises(InputError, match=said) as caught:
        read_plan(written(tmp_path, f"({CALLS[0]})\n{line}\n"), example("bomb"))
    position = caught.value.diagnostics[0].position
    assert (position.line, position.column) == (2, column)


def test_the_commands_name_the_first_step_that_fails(tmp_path, capsys):
    path = str(written(tmp_path, "(dunk package-1)\n(dunk package-2)\n"))
    assert run(["verify", path, BOMB]) == 1
    assert "tep 1 (dunk package-1)" in capsys.readouterr().out
    assert run(["solve", BOMB, "--from", path]) == 0
    said = capsys.readouterr().err
    assert "tep 1 (dunk package-1)" in said
    assert "keeps 2 of the 2 actions" in said


def test_a_plan_with_a_decision_is_written_for_one_whole_contingency(tmp_path):
    plan, path = solve(example("bomb"), classic=True).plan, tmp_path / "one.plan"
    with pytest.raises(ValueError, match="bomb-place"):
        export_plan(plan, path)
    export_plan(plan, path, contingency={"bomb-place": "o2"})
    assert path.read_text().endswith("(dunk package-2)\n")
    assert "dunk package-1" not in path.read_text()
