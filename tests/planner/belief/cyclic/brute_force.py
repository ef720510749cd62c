"""Decides by listing every belief and world whether a task has a plan with loops, and whether nodes are one."""

from tests.worlds import holds, initial_beliefs, known_to_hold, results, successors


def steps(task, action, belief):
    """For each world of the belief, the beliefs and worlds that it can lead to."""
    seen_as = {}
    for world in belief:
        for after, seen in results(action, world):
            seen_as.setdefault(after if task.fully_observable else seen, []).append((world, after))
    found = {world: set() for world in belief}
    for pairs in seen_as.values():
        next_belief = frozenset(after for _, after in pairs)
        for world, after in pairs:
            found[world].add((next_belief, after))
    return found


def ending(edges, ends):
    """The places from which some run reaches one of the ends."""
    found = set(ends)
    while fresh := {place for place, afters in edges.items() if place not in found and afters & found}:
        found |= fresh
    return found


def has_looping_plan(task):
    """Drops each belief with a world that cannot reach the goal, and each action that risks one, until none is left."""
    options, todo = {}, initial_beliefs(task)
    while todo:
        if (belief := todo.pop()) not in options:
            allowed = [action for action in task.actions if known_to_hold(action.precondition, belief)]
            options[belief] = [(successors(task, a, belief), steps(task, a, belief)) for a in allowed]
            todo += (after for afters, _ in options[belief] for after in afters)
    alive = set(options)
    ends = {(belief, world) for belief in alive if known_to_hold(task.goal, belief) for world in belief}
    while True:
        edges = {
            (belief, world): {x for afters, led in options[belief] if alive.issuperset(afters) for x in led[world]}
            for belief in alive
            for world in belief
        }
        if not (dead := {belief for belief, _ in edges.keys() - ending(edges, ends)}):
            return alive.issuperset(initial_beliefs(task))
        alive -= dead


def is_plan(task, root):
    """Whether the nodes can be executed, and can reach the goal from wherever they get to."""

    def chosen(node, belief):
        for test, child in node.choices:
            literals = [literal for literal in range(test.bit_length()) if test >> literal & 1]
            (matches,) = {all(holds(literal, world) for literal in literals) for world in belief}
            if matches:
                return child
        raise AssertionError("no rule matches")

    edges, ends, todo = {}, set(), [(chosen(root, belief), belief) for belief in initial_beliefs(task)]
    met = set(todo)
    for node, belief in todo:
        assert known_to_hold(node.operation.action.precondition, belief)
        if not node.choices:
            assert known_to_hold(task.goal, belief)
            ends.update((node, belief, world) for world in belief)
            continue
        for world, afters in steps(task, node.operation.action, belief).items():
            edges[node, belief, world] = {(chosen(node, after), after, state) for after, state in afters}
            fresh = {place[:2] for place in edges[node, belief, world]} - met
            met |= fresh
            todo += fresh
    return edges.keys() <= ending(edges, ends)
