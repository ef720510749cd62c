import random
from itertools import product

import pytest

from planner import InputError
from tests.planner.task.test_grounding import names, pddl
from tests.worlds import initial_beliefs


def sources(init):
    return {source.name: source.outcomes for source in pddl("", "a b c d", init).start.sources}


def test_sources_and_outcomes_are_named_after_their_atoms():
    assert sources("(oneof (r a b) (r a c)) (unknown (q d))") == {"r-a": ("b", "c"), "q-d": ("true", "false")}
    assert sources("(or (p a) (p b))") == {"p": ("a+b", "a", "b")}


def test_two_sources_never_share_a_name():
    assert len(sources("(oneof (p a) (p b)) (oneof (p c) (p d))")) == 2


def test_a_stated_atom_settles_its_constraint():
    assert sources("(p a) (oneof (p a) (p b))") == {}


def test_contradictory_constraints_are_an_error():
    with pytest.raises(InputError, match="contradict"):
        sources("(p a) (p b) (oneof (p a) (p b))")


@pytest.mark.parametrize("seed", range(40))
def test_the_initial_states_are_exactly_the_models_of_the_constraints(seed):
    rng, count = random.Random(seed), 9
    constraints = [
        (rng.choice(["or", "or", "oneof"]), [(n, rng.random() < 0.7) for n in rng.sample(range(count), 3)])
        for _ in range(rng.randint(1, 6))
    ]
    text = " ".join(f"(unknown (p o{n}))" for n in range(count))
    for head, literals in constraints:
        text += f" ({head} {' '.join(f'(p o{n})' if value else f'(not (p o{n}))' for n, value in literals)})"
    models = {
        frozenset(f"(p o{n})" for n in range(count) if values[n])
        for values in product([False, True], repeat=count)
        if all(
            sum(values[n] == value for n, value in literals) in ((1,) if head == "oneof" else (1, 2, 3))
            for head, literals in constraints
        )
    }
    task = pddl("", names(count), text)
    (belief,) = initial_beliefs(task)
    assert {frozenset(str(task.atoms[atom]) for atom in state) for state in belief} == models
