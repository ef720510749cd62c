"""Shortens a hopeful path by greedy action elimination (Nakhost and Müller 2010).

A step is left out, with the later ones that then cannot be performed. If the rest still arrives, it is the new path.
"""

from collections.abc import Generator

from planner.belief.cyclic.paths import HopefulSearch, Move, Position

# How many steps in a row may prove impossible before an attempt is dropped. It keeps long paths from taking
# quadratic time, at the price of missing longer detours.
_MOST_SKIPPED = 24


def shortened(search: HopefulSearch, path: list[Move]) -> Generator[None, None, list[Move]]:
    place = 0
    while place < len(path) - 1:
        if rest := _replayed(search, path[place].before, path[place + 1 :]):
            path = path[:place] + rest
        else:
            place += 1
        yield
    return _without_circles(path)


def _replayed(search: HopefulSearch, position: Position, moves: list[Move]) -> list[Move] | None:
    world, made, skipped = search.context.world, list[Move](), 0
    for place, old in enumerate(moves):
        if position == old.before:
            return made + moves[place:]
        if world.allows(position.belief, old.operation) and (new := search.moves(position, old.operation)):
            gained = old.after.belief.known & ~old.before.belief.known | old.test
            made.append(max(new, key=lambda move: (move.after.belief.known & gained).bit_count()))
            position, skipped = made[-1].after, 0
            if search.arrived(position.belief):
                return made
        elif (skipped := skipped + 1) > _MOST_SKIPPED:
            break
    return None


def _without_circles(path: list[Move]) -> list[Move]:
    last = {move.before: move for move in path}
    direct = [last[path[0].before]]
    while direct[-1] is not path[-1]:
        direct.append(last[direct[-1].after])
    return direct
