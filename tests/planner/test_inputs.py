import json

import pytest

from planner.cli.main import run
from tests.planner.language.samples import INPUTS


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: path.stem)
def test_a_file_gives_the_result_on_its_first_line(path, capsys):
    kind, *words = path.read_text("latin-1").splitlines()[0].partition("expect:")[2].split()
    values, flags = words[: 1 + (kind == "best")], words[1 + (kind == "best") :]
    status = run(["solve", str(path), "--format", "json", *flags])
    printed = capsys.readouterr()
    assert status == {"error": 2, "none": 1}.get(kind, 0)
    if kind == "error":
        assert f"{path.name}:{values[0]}:" in printed.err
    elif kind == "none":
        assert values[0] in printed.err
    elif kind == "plan":
        assert sum(step["kind"] == "action" for step in json.loads(printed.out)["steps"]) == int(values[0])
    else:
        figures = json.loads(printed.out)["figures"]
        assert [figures["chance"], figures["mean_cost"]] == pytest.approx(list(map(float, values)))
