import random
import re
from contextlib import suppress

import pytest

from planner.errors import InputError
from planner.language.decoding import read_file
from planner.task.grounding import ground
from planner.task.unreachable import why_unreachable
from tests.planner.language.printing import domain_text, problem_text
from tests.planner.language.samples import CASSANDRA, INPUTS, PDDL, SHIPPED, problem_of, reading_of
from tests.random_tasks import random_task

TEXTS = [PDDL, CASSANDRA, *(read_file(path).text for path in (*SHIPPED, *INPUTS))]
ODD_WORDS = [
    "(",
    ")",
    "()",
    "-",
    "?",
    ":",
    "'",
    '"',
    "#|",
    ";",
    "nil",
    "=",
    "either",
    "oneof",
    "unknown",
    "define",
    "7",
]


def assert_reads_back(problem):
    again = problem_of(domain_text(problem.domain), problem_text(problem))
    if again != problem:
        # A quantified variable that hides another may be numbered differently.
        assert re.sub(r"(-\d+)+'", "'", repr(again)) == re.sub(r"(-\d+)+'", "'", repr(problem))
        assert [action.effects for action in ground(again).actions] == [a.effects for a in ground(problem).actions]


def mutated(rng):
    words = re.findall(r"[()]|[^\s()]+|\n", re.sub(";.*", "", rng.choice(TEXTS)))
    for _ in range(rng.choice([1, 1, 2, 5])):
        place = rng.randrange(len(words))
        pool = rng.choice([words, ODD_WORDS])
        if rng.random() < 0.3:
            words[place : place + rng.randint(0, 3)] = rng.choices(pool, k=rng.randint(0, 2))
        elif words[place] not in "()":
            # Most changes keep the brackets matched, so that they get past the parser.
            words[place] = rng.choice(["", "{}", "{}", "({})"]).format(rng.choice([w for w in pool if w not in "()"]))
    return " ".join(words)


def test_printing_and_reading_again_gives_the_same_task():
    texts = [
        *TEXTS,
        *map(random_task, range(60)),
        *(random_task(seed, kind="contingent", lifted=True, depth=3) for seed in range(60)),
    ]
    # The printer knows nothing of numbers and rules.
    texts = [
        text for text in texts if not re.search(r"probabilistic|0\.\d|cost|:durative|:derived|expect: error", text)
    ]
    readings = list(map(reading_of, texts))
    for reading in readings:
        assert_reads_back(reading.problem())


def test_mutated_input_raises_only_input_errors():
    rng, accepted = random.Random(1), 0
    for _ in range(800):
        text = mutated(rng)
        reading = reading_of(text)
        assert all(0 <= found.position.start <= found.position.end <= len(text) for found in reading.diagnostics)
        with suppress(InputError):
            why_unreachable(ground(reading.problem()))
            accepted += 1
    assert 50 < accepted < 750


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_shipped_examples_read_cleanly_in_any_letter_case(path):
    text = read_file(path).text
    assert not reading_of(text).diagnostics
    original, upper = (ground(problem_of(each)) for each in (text, text.upper()))
    assert [str(action).upper() for action in original.actions] == list(map(str, upper.actions))
