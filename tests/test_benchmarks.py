import shlex
import sys

from benchmarks.tasks import main
from tests.helpers import EXAMPLES

PYTHON = shlex.quote(sys.executable)


def test_the_runner_compares_results_and_sizes_with_a_peer(capsys):
    peer = f"""{PYTHON} -c "print('1: (a)'); print('(b c)'); print('Plans generated: 7')" {{problem}}"""
    main([str(EXAMPLES), "--only", "soda", "ski", "--peer", f"other={peer}", "--peer", f"mute={PYTHON} -V"])
    rows = {tuple(words[:2]): words[2:] for words in map(str.split, capsys.readouterr().out.splitlines())}
    assert rows["ski", "Cassandra"][0] == "no-plan"
    assert rows["soda", "mute"][0] == "failed"
    assert rows["soda", "other"][3:] == ["2", "7"]
    assert rows["actions:", "2.5"] == ["over", "1", "tasks"]


def test_a_plan_that_the_judge_refuses_does_not_count(capsys):
    main([str(EXAMPLES), "--only", "soda", "--judge", f'{PYTHON} -c "raise SystemExit(1)"'])
    assert "solved 0 of 1" in capsys.readouterr().out
