"""Drops from a path the steps that it can do without, before any branch is built on them."""

from collections.abc import Generator

from planner.belief.ground import Ground, Hop


def shortened(ground: Ground, path: list[Hop]) -> Generator[None, None, list[Hop]]:
    place = 0
    while place < len(path) - 1:
        if (rest := _without(ground, path, place)) is None:
            place += 1
        else:
            path = path[:place] + rest
        yield
    return path


def _without(ground: Ground, path: list[Hop], place: int) -> list[Hop] | None:
    """The rest of the path without this step and those that depend on it, if that still ends in a solved belief."""
    belief, rest = path[place].belief, list[Hop]()
    visited = {hop.belief for hop in path[: place + 1]}
    for later in range(place + 1, len(path)):
        before, operation, (_, aim) = path[later]
        if belief == before:
            tail = path[later:]
            return rest + tail if all(hop.branch.belief not in visited for hop in tail) else None
        if ground.world.allows(belief, operation) and (branches := ground.branches(belief, operation)):
            branch = max(branches, key=lambda branch: (branch.belief.known & aim.known).bit_count())
            if branch.belief not in visited:
                rest.append(Hop(belief, operation, branch))
                visited.add(belief := branch.belief)
    return rest if ground.solved.find(belief) else None
