"""Tidies a path before any branch is built on it."""

from collections.abc import Generator

from planner.belief.search.context import Context, Hop

# Trying to drop every step takes time in the square of the length. A step on sets of states costs much more.
_EFFORT, _EFFORT_ON_SETS = 100_000, 2000


def shortened(context: Context, path: list[Hop]) -> Generator[None, None, list[Hop]]:
    """Without the steps that it can do without."""
    place, effort = 0, _EFFORT_ON_SETS if context.world.hidden else _EFFORT
    while place < len(path) - 1 and effort > 0:
        rest, works = _without(context, path, place)
        effort -= len(rest) + len(path) // 10
        if works:
            path = path[:place] + rest
        else:
            place += 1
        yield
    return path


def _without(context: Context, path: list[Hop], place: int) -> tuple[list[Hop], bool]:
    """The rest of the path without this step and those that depend on it, and whether that still ends well."""
    belief, rest = path[place].belief, list[Hop]()
    visited = {hop.belief for hop in path[: place + 1]}
    for later in range(place + 1, len(path)):
        before, operation, (_, aim) = path[later]
        if belief == before:
            tail = path[later:]
            return rest + tail, all(hop.branch.belief not in visited for hop in tail)
        if context.world.allows(belief, operation) and (branches := context.branches(belief, operation)):
            branch = max(branches, key=lambda branch: (branch.belief.known & aim.known).bit_count())
            if branch.belief not in visited:
                rest.append(Hop(belief, operation, branch))
                visited.add(belief := branch.belief)
    return rest, context.solved.find(belief) is not None


def looking_late(context: Context, path: list[Hop]) -> list[Hop]:
    """A step that can do no harm moves in front of the look before it, where the other branches share it."""
    world, path = context.world, list(path)
    for place in range(len(path) - 1):
        look, step = path[place : place + 2]
        if look.operation.only_looks and world.harmless(step.operation) and world.allows(look.belief, step.operation):
            for done in context.branches(look.belief, step.operation):
                for seen in context.branches(done.belief, look.operation):
                    if seen.belief == step.branch.belief and all(hop.belief != done.belief for hop in path):
                        path[place] = Hop(look.belief, step.operation, done)
                        path[place + 1] = Hop(done.belief, look.operation, seen)
    return path
