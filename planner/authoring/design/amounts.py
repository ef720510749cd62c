"""Reads and edits the costs of operators and the chances of outcomes."""

from collections.abc import Sequence
from fractions import Fraction

from planner.authoring.design import spans
from planner.authoring.design.model import Gap, Group, Lane, OperatorDesign, Raw, head
from planner.authoring.design.reading import parsed
from planner.authoring.edits import Edit, Refused
from planner.language.decoding import SourceText
from planner.language.model import fold, number_text
from planner.language.numbers import function_name, number
from planner.language.syntax import Form, Node, Word

_TALLIES = (("increase", "total-cost"), ("decrease", "reward"))


def cost_in(item: Raw) -> Node | None:
    """The amount, if this is an operator's `:cost` or an effect that costs."""
    node = item.spot.node
    parts = node.items if isinstance(node, Form) else []
    if len(parts) == 3 and (head(node), function_name(parts[1])) in _TALLIES:
        return parts[2]
    return parts[1] if len(parts) == 2 and head(node) == "cost" else None


def typed_cost(typed: str) -> str:
    """A number, or a function with its arguments, whose brackets may be left out."""
    nodes = parsed(SourceText("", typed))
    if not nodes or (len(nodes) > 1 and number(nodes[0]) is not None):
        raise Refused("Type a number, or a function such as length ?from ?to.")
    amount, spelt = number(nodes[0]), typed[nodes[0].start : nodes[-1].end]
    if amount is not None and amount < 0:
        raise Refused("A cost cannot be negative.")
    return spelt if amount is not None or isinstance(nodes[0], Form) else f"({spelt})"


def add_cost(text: str, lane: Lane, amount: str) -> list[Edit]:
    operator = lane.owner
    assert isinstance(operator, OperatorDesign)
    if not operator.pddl and lane.group is None:
        return [spans.fill_gap(text, Gap(operator.form, operator.form.items[-1], ":cost {}"), amount)]
    domain, edits = operator.domain, spans.add(text, lane.slot, [f"(increase (total-cost) {amount})"], operator.pddl)
    # Cassandra needs no declaration, but other planners do.
    if operator.pddl and amount[0] != "(" and "functions" not in map(head, domain.form.items):
        before = domain.declarations.after if isinstance(domain.declarations, Gap) else domain.declarations
        edits.append(spans.fill_gap(text, Gap(domain.form, before, "(:functions {})"), "(total-cost)"))
    return edits


def shares_of(fork: Group) -> dict[str, Fraction]:
    """By the outcome's folded name, since several lanes may be one outcome. Those without a chance share the rest."""
    given = {fold(lane.title): number(lane.chance) for lane in fork.lanes if lane.chance}
    chances = {name: given.get(name) for name in (fold(lane.title) for lane in fork.lanes)}
    rest, unstated = 1 - sum(filter(None, chances.values()), Fraction(0)), list(chances.values()).count(None)
    return {name: max(Fraction(0), rest) / unstated if chance is None else chance for name, chance in chances.items()}


def chances_of(fork: Group) -> list[Fraction]:
    """Of each lane."""
    shares = shares_of(fork)
    return [shares[fold(lane.title)] for lane in fork.lanes]


def typed_chances(typed: str, count: int) -> list[Fraction]:
    """Decimals, fractions or percentages. Those that are left out at the end share the rest."""
    chances = []
    for word in typed.replace(",", " ").split():
        bare = word.removesuffix("%")
        amount = number(Word(bare, bare.lower(), 0, SourceText("", bare)))
        if amount is None or not 0 <= amount <= (100 if bare != word else 1):
            raise Refused("A chance lies between 0 and 1, such as 0.25, 1/4 or 25%.")
        chances.append(amount / 100 if bare != word else amount)
    if not 0 < len(chances) <= count:
        raise Refused(f"Type up to {count} chances, one for each outcome." if count > 1 else "Type one chance.")
    if (total := sum(chances, Fraction(0))) > 1:
        raise Refused(f"These add to {number_text(total)}, which is more than 1.")
    return chances + [(1 - total) / (count - len(chances)) for _ in range(count - len(chances))]


def with_chance(fork: Group, outcome: Lane, chance: Fraction) -> list[Fraction]:
    """The other outcomes share the rest, in the proportions that they had."""
    olds, place = list(shares_of(fork).values()), list(shares_of(fork)).index(fold(outcome.title))
    rest = 1 - olds[place]
    shares = [old / rest if rest > 0 else Fraction(1, max(1, len(olds) - 1)) for old in olds]
    return [chance if index == place else share * (1 - chance) for index, share in enumerate(shares)]


def set_chances(fork: Group, chances: Sequence[Fraction]) -> list[Edit]:
    """In the order of `shares_of`. A `oneof` becomes a `probabilistic`."""
    edits, form = [], fork.spot.node
    if fork.lanes[0].names and sum(chances) != 1:
        raise Refused("The chances of a source's outcomes must add to 1.")
    if isinstance(form, Form) and head(form) == "oneof":
        edits.append(Edit(form.items[0].end - len("oneof"), form.items[0].end, "probabilistic"))
    spelt = dict(zip(shares_of(fork), map(number_text, chances), strict=True))
    for lane in fork.lanes:
        chance = spelt[fold(lane.title)]
        if lane.chance is not None:
            edits.append(Edit(lane.chance.start, lane.chance.end, chance))
        elif lane.names:
            edits.append(Edit(lane.names[1].end, lane.names[1].end, f" {chance}"))
        elif lane.spot:
            edits.append(Edit(lane.spot.node.start, lane.spot.node.start, f"{chance} "))
    return edits
