import json
import os
import subprocess
import sys

import pytest

from planner import __version__
from planner.cli.main import run
from tests.helpers import DATA, EXAMPLES, ROOT
from tests.planner.solving.test_search import counter

COIN, SKI = EXAMPLES / "coin-heads.cas", EXAMPLES / "ski.cas"
SAVED = DATA / "plans" / "version-1.json"


@pytest.fixture
def command(capsys):
    def call(*words):
        try:
            status = run([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


def process(*words, **environment):
    call = [sys.executable, "-m", "planner", *words]
    return subprocess.run(call, cwd=ROOT, env=os.environ | environment, capture_output=True, encoding="utf-8")


def test_check_lists_what_it_read(command):
    status, out, _ = command("check", COIN)
    assert (status, out.splitlines()[0]) == (0, "domain watched-coin: 3 operators")


def test_the_plan_goes_to_standard_output_and_the_summary_to_standard_error(command):
    status, out, err = command("solve", COIN, "--classic")
    assert status == 0
    assert all(part in out for part in ("(toss-coin)", "(decide ", " => [", "YES: [", "NO : [", "GOAL", "Complete!"))
    assert err.startswith("Plan found: 4 actions, 2 decisions.")


def test_a_plan_is_saved_verified_and_exported(command, tmp_path):
    plan, picture = tmp_path / "plan.json", tmp_path / "plan.svg"
    assert command("solve", COIN, "-o", plan)[:2] == (0, "")
    assert command("verify", plan, COIN)[:2] == (0, "valid: Verified in all 4 contingencies.\n")
    assert command("export", plan, "-o", picture)[0] == 0
    assert "toss-coin" in picture.read_text(encoding="utf-8")


def test_asking_for_a_number_of_plans_gives_an_array(command):
    assert json.loads(command("solve", COIN, "--format", "json")[1])["status"] == "solved"
    assert len(json.loads(command("solve", COIN, "--format", "json", "--plans", 1)[1])) == 1


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["--version"], 0, __version__),
        (["solve", "--help"], 0, "exit status"),
        (["solve", SKI, "--allow-failure"], 0, "FAILURE"),
        (["solve", SKI], 1, "There is no plan"),
        (["verify", SAVED, SKI], 1, "invalid: "),
        ([], 2, "usage"),
        (["solve", "absent.cas"], 2, "absent.cas:1:1: error"),
        (["solve", COIN, "--plans", "0"], 2, "above 0"),
        (["solve", COIN, "--problem", "coin-head"], 2, "coin-heads"),
        (["solve", COIN, "--classic", "--engine", "belief"], 2, "--classic"),
        (["solve", COIN, "-o", COIN], 2, "is an input file"),
        (["solve", COIN, "-o", ROOT / "absent" / "plan.json"], 2, "cannot write"),
        (["verify", COIN, COIN], 2, "not a saved plan"),
        (["export", SAVED, "-o", "plan.bmp"], 2, "svg"),
    ],
    ids=range(14),
)
def test_exit_statuses(command, words, status, said):
    got, out, err = command(*words)
    assert got == status
    assert said in out + err


@pytest.mark.parametrize("limit", [["--time-limit", "0.3"], ["--memory-limit", "1"]], ids=["time", "memory"])
def test_a_limit_is_exit_status_3(tmp_path, limit):
    (tmp_path / "counter.pddl").write_text(counter(30))
    done = process("solve", tmp_path / "counter.pddl", *limit)
    assert (done.returncode, done.stdout) == (3, "")
    assert "limit of" in done.stderr


@pytest.mark.parametrize("flags", [["--classic"], ["--engine", "plan-space"], ["--engine", "belief"]], ids=" ".join)
def test_the_plan_does_not_depend_on_the_hash_seed(flags):
    listings = {process("solve", EXAMPLES / "package-two-cars.cas", *flags, PYTHONHASHSEED=s).stdout for s in "123"}
    assert len(listings) == 1
    assert "Complete!" in listings.pop()


def test_a_console_that_is_not_utf_8_still_gets_the_plan(tmp_path):
    (tmp_path / "coin.cas").write_text(COIN.read_text().replace("toss-coin", "投げる"), encoding="utf-8")
    assert "(投げる)" in process("solve", tmp_path / "coin.cas", PYTHONIOENCODING="cp1252").stdout


def test_bdds_work_without_reading_the_metadata_of_their_package():
    done = process("solve", COIN, "--engine", "belief", PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 0
    assert "oxidd.bdd" in done.stderr
    assert "importlib.metadata" not in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
@pytest.mark.parametrize(("megabytes", "statuses"), [(200, {3}), (350, {0, 3}), (500, {0, 3}), (2048, {0})], ids=str)
def test_a_cap_on_address_space_never_aborts_native_code(megabytes, statuses):
    capped = ["sh", "-c", f'ulimit -v {megabytes << 10}; exec "$@"', "sh", sys.executable]
    done = subprocess.run([*capped, "-m", "planner", "solve", COIN, "--engine", "belief"], cwd=ROOT, timeout=60)
    assert done.returncode in statuses
