from planner import parse_task
from planner.belief.worlds.state_sets import Sets
from planner.task.variable_order import independent_parts, variable_order
from tests.planner.belief import families


def ladder(length, names=("left", "right")):
    """Two chains of overlapping constraints, tied at every rung, and written one chain after the other."""
    init = [f"(or ({side} c{n}) ({side} c{n + 1}))" for side in names for n in range(length)]
    init += [f"(or (not ({names[0]} c{n})) (not ({names[1]} c{n})) (tied c{n}))" for n in range(length + 1)]
    return parse_task(
        f"(define (domain d) (:constants {' '.join(f'c{n}' for n in range(length + 1))}) (:action a :effect (done)))"
        f"(define (problem p) (:domain d) (:init {' '.join(init)}) (:goal (done)))"
    )


def nodes(task):
    return Sets(variable_order(task), 0, 64).meeting(task.constraints).node_count()


def test_overlapping_constraints_grow_in_step_with_the_task():
    assert nodes(ladder(40)) < 2.5 * nodes(ladder(20)) < 1500


def test_names_make_no_difference():
    assert variable_order(ladder(10)) == variable_order(ladder(10, ("zebra", "ant")))


def test_each_source_is_a_part_of_its_own():
    task = parse_task(families.sorting(2, 2))
    parts = [{(task.atoms[a].predicate, task.atoms[a].arguments[0]) for a in part} for part in independent_parts(task)]
    assert sorted(map(sorted, parts)) == [[(name, ball)] for name in ("is", "lies") for ball in ("b0", "b1")]
