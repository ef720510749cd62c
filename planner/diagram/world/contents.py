"""Sorts the facts of one moment into what the picture shows: cards within cards, links, tokens and loose facts."""

from dataclasses import dataclass, field
from typing import NamedTuple

from planner.authoring.world.model import Fact, Goal, Way, World, to_fact
from planner.authoring.world.situation import Situation
from planner.diagram.world.pieces import UNSURE, Label, State, shortened
from planner.diagram.world.styles import Styles

_DEEPEST = 60
"""Things upon things. Beyond this a fact is a label, so that nothing recurses without end."""


@dataclass(eq=False)
class Card:
    name: str
    colour: str
    mark: int | None
    labels: list[Label] = field(default_factory=list)
    inside: list["Card"] = field(default_factory=list)
    above: list["Card"] = field(default_factory=list)
    host: "Card | None" = None
    fact: Fact = ()
    """What puts it at its host."""
    stacks: bool = False
    wall: bool = False
    veiled: bool = False
    idle: bool = False
    """No fact names it."""
    ghost: bool = False

    def chain(self) -> tuple[str, ...]:
        return (self.name, *(self.host.chain() if self.host else ()))

    def height(self) -> int:
        return 1 + max((card.height() for card in (*self.inside, *self.above)), default=0)

    def take(self, guest: "Card", fact: Fact, *, on_top: bool) -> bool:
        """False if the guest has a place already, or carries this card."""
        chain = self.chain()
        if guest.host is not None or guest.name in chain or len(chain) + guest.height() > _DEEPEST:
            return False
        guest.host, guest.fact = self, fact
        (self.above if on_top else self.inside).append(guest)
        return True


class Link(NamedTuple):
    tail: str
    head: str
    words: str
    colour: str
    state: State
    fact: Fact
    both_ways: bool = False


def states_of(world: World, situation: Situation | None) -> dict[Fact, State]:
    """Those that are not listed are false."""
    if situation is None or situation.at_start:
        return {**dict.fromkeys(world.true, "true"), **dict.fromkeys(world.unknown, "unknown")}
    states: dict[Fact, State] = {fact: "true" for fact in world.true if fact[0] not in world.changing}
    states.update((fact, "ruled-out") for fact in world.unknown)
    states.update((to_fact(atom), "true") for atom in sorted(situation.true))
    hidden = situation.hidden or ()
    states.update((to_fact(atom), "hidden" if atom in hidden else "unknown") for atom in sorted(situation.unknown))
    return {fact: state for fact, state in states.items() if world.is_sound(fact)}


class Contents:
    def __init__(self, world: World, styles: Styles, situation: Situation | None) -> None:
        self._world, self._styles, self._playing = world, styles, situation is not None
        self.states = states_of(world, situation)
        self.cards = {name: Card(name, styles.colour_of(name), styles.mark_of(name)) for name in world.things}
        self.ghosts: dict[str, Card] = {}
        """The towers that the goal asks for."""
        self.tokens: list[tuple[Fact, State]] = []
        self._links: dict[tuple[str, ...], Link] = {}
        self._chances = {
            fact: sum(a.chance or 0 for a in doubt.alternatives if fact in a.facts)
            for doubt in world.doubts
            if not self._playing and doubt.alternatives and doubt.alternatives[0].chance is not None
            for fact in doubt.facts
        }
        for fact, state in self.states.items():
            self._add(fact, state, world.ways[fact[0]])
        for goal in world.goals:
            self._add_goal(goal, world.ways[goal.fact[0]])
        for tail, head, operator in world.routes:
            self._join(Link(tail, head, operator, "line", "true", ()))
        self.links = list(self._links.values())
        self._find_walls()
        named = {name for fact in world.facts() for name in fact[1:]} | {end for link in self.links for end in link[:2]}
        for name in self.cards.keys() - named if len(named) > 1 else ():
            self.cards[name].idle = True

    def goal_label(self, goal: Goal, words: str) -> Label:
        state = self.states.get(goal.fact, "false")
        met = {"true": state == "true", "false": state in ("false", "ruled-out"), "known": state not in UNSURE}
        prefix = {"true": "", "false": "not ", "known": "know "}[goal.mode]
        return Label(
            goal.fact, shortened(prefix + words), "reached" if self._playing and met[goal.mode] else "goal", ""
        )

    def _add(self, fact: Fact, state: State, way: Way) -> None:
        if way == "off" or len(fact) == 1:
            return
        colour = self._styles.colours[fact[0]]
        if way == "agent":
            self.tokens += [(fact, state)] * (state != "ruled-out")
        elif way == "edge" and fact[1] != fact[2]:
            self._join(Link(fact[1], fact[2], fact[0], colour, state, fact))
        elif way == "floor" and state not in UNSURE:
            return
        elif not (way == "type" and state == "true" and self._styles.implied(*fact)):
            host, words = _seat(fact, way)
            if way in ("at", "on", "holds"):
                guest, colour = self.cards[words], self._styles.kind_colours.get(self._styles.kinds[words], "orange")
                guest.stacks |= way == "on"
                self.cards[host].stacks |= way == "on"
                if state == "true" and self.cards[host].take(guest, fact, on_top=way == "on"):
                    return
            chance = f" {self._chances[fact]:.0%}" if fact in self._chances else ""
            self.cards[host].labels.append(Label(fact, shortened(words) + chance, state, colour))
            self.cards[host].veiled |= state in UNSURE and (self._playing or way == "floor")

    def _add_goal(self, goal: Goal, way: Way) -> None:
        fact = goal.fact
        if way == "off" or len(fact) == 1:
            return
        host, words = _seat(fact, way)
        label = self.goal_label(goal, words)
        if goal.mode == "true" and way == "agent":
            self.tokens.append((fact, label.state))
        elif not (
            goal.mode == "true" and way == "on" and self._ghost(host).take(self._ghost(words), fact, on_top=True)
        ):
            self.cards[host].labels.append(label)

    def _ghost(self, name: str) -> Card:
        return self.ghosts.setdefault(name, Card(name, "green", None, stacks=True, ghost=True))

    def _join(self, link: Link) -> None:
        """Two facts that differ only in their direction are one line."""
        relation = link.fact[0] if link.fact else ""
        back = self._links.get((relation, link.head, link.tail))
        if back is not None and back.state == link.state:
            words = back.words if back.words == link.words else ""
            self._links[relation, link.head, link.tail] = back._replace(both_ways=True, words=words)
        else:
            self._links.setdefault((relation, link.tail, link.head), link)

    def _find_walls(self) -> None:
        world, kinds = self._world, self._styles.kinds
        walked = {kinds[fact[1]] for fact in world.facts() if world.ways[fact[0]] in ("floor", "agent")}
        places = {end for link in self.links for end in link[:2] if not walked or kinds[end] in walked}
        for floor in (name for name, way in world.ways.items() if way == "floor"):
            for name in places:
                self.cards[name].wall |= self.states.get((floor, name), "false") in ("false", "ruled-out")


def _seat(fact: Fact, way: Way) -> tuple[str, str]:
    """The thing on which a fact is written, and the words for it there."""
    if way in ("at", "on"):
        return fact[2], fact[1]
    return fact[1], fact[2] if way == "holds" else " ".join((fact[0], *fact[2:]))
