"""Labels behave as the sets of contingencies that they stand for."""

import random
from itertools import product

from planner.planspace.partial.labels import ALWAYS, Source, union


def test_labels_agree_with_sets():
    rng, sources = random.Random(0), [Source(0, 0, 2), Source(0, 1, 3), Source(4, 0, 2)]
    worlds = {}
    for world in product(*(range(source.size) for source in sources)):
        worlds[world] = ALWAYS
        for source, outcome in zip(sources, world, strict=True):
            worlds[world] &= source.among(1 << outcome)

    def label(some):
        return union(worlds[world] for world in some)

    for _ in range(200):
        one, other = (set(rng.sample(list(worlds), rng.randint(1, len(worlds)))) for _ in range(2))
        assert label(one) & label(other) is label(one & other)
        assert label(one) - label(other) is label(one - other)
        assert (label(one) <= label(other)) == (one <= other)
        assert label(one).forget(sources[1]) is label((a, b, c) for a, _, c in one for b in range(3))
        assert label(one).outcomes(sources[1]) == sum({1 << b for _, b, _ in one})
        assert tuple(label(one).first().get(source, 0) for source in sources) == min(one)
