"""Gives each type and predicate of a world its colour, the same at every moment of a plan."""

from collections import Counter
from itertools import cycle

from planner.authoring.world.model import UNTYPED, World

# Green stands for the goal and orange for uncertainty, so they come last or not at all.
_FOR_KINDS = ("blue", "purple", "teal", "red", "muted", "orange")
_FOR_BADGES = ("purple", "red", "teal", "blue", "orange")
_FOR_EDGES = ("line", "purple", "teal", "red", "blue", "orange")
_FOR_AGENTS = ("accent", "purple", "red", "teal")


class Styles:
    def __init__(self, world: World) -> None:
        self.kinds = dict(world.things)
        """Each thing's declared type, or else the rarest of the predicates that serve as its types."""
        self.members: dict[str, set[str]] = {name: set() for name, way in world.ways.items() if way == "type"}
        for fact in (fact for fact in world.true if fact[0] in self.members):
            self.members[fact[0]].add(fact[1])
        for kind, members in sorted(self.members.items(), key=lambda pair: -len(pair[1])):
            self.kinds.update((name, kind) for name in members if world.things[name] == UNTYPED)
        self.marked = [kind for kind in Counter(self.kinds.values()) if kind != UNTYPED]
        """The types that have a mark and a colour. Where all things are alike, none needs one."""
        if len(set(self.kinds.values())) == 1:
            self.marked = []
        self.kind_colours = dict(zip(self.marked, cycle(_FOR_KINDS), strict=False))
        badges, edges, agents = cycle(_FOR_BADGES), cycle(_FOR_EDGES), cycle(_FOR_AGENTS)
        self.colours: dict[str, str] = {}
        for name, way in world.ways.items():
            if way in ("edge", "agent"):
                self.colours[name] = next(edges if way == "edge" else agents)
            elif way in ("badge", "list") and world.arities[name]:
                self.colours[name] = next(badges)
            else:
                self.colours[name] = "orange" if way == "floor" else "blue"

    def colour_of(self, thing: str) -> str:
        return self.kind_colours.get(self.kinds[thing], "line")

    def mark_of(self, thing: str) -> int | None:
        return self.marked.index(self.kinds[thing]) if self.kinds[thing] in self.kind_colours else None

    def implied(self, kind: str, thing: str) -> bool:
        """The thing's mark says already that it is of this kind."""
        own = self.members.get(self.kinds[thing])
        return own is not None and own <= self.members[kind]
