import random
from itertools import combinations

import networkx as nx
import pytest

from planner.plan.order import Order
from planner.plan.plan import Plan, Step


@pytest.mark.parametrize("seed", range(20))
def test_closure_and_reduction_match_networkx(seed):
    rng = random.Random(seed)
    names = rng.sample([str(n) for n in range(12)], 12)
    pairs = [pair for pair in combinations(names, 2) if rng.random() < 0.25]
    order = Order(Plan("solved", tuple(Step(name, "goal") for name in sorted(names)), tuple(pairs), ()))
    graph = nx.DiGraph(pairs)
    assert {(a, b) for a in names for b in names if order.before(a, b)} == set(nx.transitive_closure(graph).edges)
    assert set(order.reduced()) == set(nx.transitive_reduction(graph).edges)
    assert all(order.index[a] < order.index[b] for a, b in pairs)
