"""Which strategies the search runs."""

from typing import NamedTuple

from planner.planspace.partial.space import Space
from planner.planspace.search.strategies import FLAW_ORDERS, RANKINGS


class Strategy(NamedTuple):
    ranking: str
    flaw_order: str


_CERTAIN = (Strategy("reuse", "local-fewest"), Strategy("greedy", "most-work"), Strategy("reuse", "fewest"))
_UNCERTAIN = (
    Strategy("reuse", "most-work"),
    Strategy("branch-by-branch", "sensing-first"),
    Strategy("branch-by-branch", "most-work"),
    Strategy("greedy", "fewest"),
)


def portfolio(space: Space) -> list[Strategy]:
    """What the options name takes the place of that half of each strategy. Raises ValueError for an unknown name."""
    ranking, flaw_order = space.options.ranking, space.options.flaw_order
    for name, known in ((ranking, RANKINGS), (flaw_order, FLAW_ORDERS)):
        if name is not None and name not in known:
            raise ValueError(f"there is no strategy {name}; choose one of {', '.join(known)}")
    return list(
        dict.fromkeys(
            Strategy(ranking or s.ranking, flaw_order or s.flaw_order)
            for s in (_UNCERTAIN if space.uncertain else _CERTAIN)
        )
    )
