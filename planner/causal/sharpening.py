"""Makes a finished plan's labels true of its runs, where tracing one source at a time has left them too wide.

A YES label is a product of outcomes. Where a link is in force in a set that is no product, it becomes several links
whose labels cover that set and admit nothing else. A rule that overlaps another is told where else it is followed.
"""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING

from planner.errors import LimitReached
from planner.plan.plan import Labels, Link, Plan, Step
from planner.task.literals import read_literal
from planner.task.task import Task

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction

    from planner.causal.runs import Runs

# The work grows with steps times sources. Past this it would cost more time than finding the plan.
_MOST_WORK = 4000
# More links for one condition would tell the reader less than the wide label does.
_MOST_PIECES = 8


def sharpened(plan: Plan, task: Task) -> Plan:
    """It is left as it is if it has loops, or is too large."""
    sources = len(plan.sources) + len(task.constrained)
    if plan.loops or not sources or len(plan.steps) * sources > _MOST_WORK:
        return plan
    doubtful, overlapping = _doubtful_links(plan, task), [step for step in plan.steps if _overlaps(step)]
    if not (doubtful or overlapping):
        return plan
    from planner.causal.runs import Runs
    from planner.task.bdd import node_limit

    try:
        with node_limit("labelling"):
            runs = Runs(plan, task)
            pieces = {number: _pieces(plan.links[number], literal, runs) for number, literal in doubtful.items()}
            decisions = {step.id: _with_strays(step, runs) for step in overlapping}
    except LimitReached:
        return plan
    # A precondition keeps its link even if its step is never performed.
    bare = {(step.id, text) for step in plan.steps for text in step.preconditions}
    bare -= {(link.consumer, link.condition) for n, link in enumerate(plan.links) if pieces.get(n, True)}
    links = [
        piece
        for number, link in enumerate(plan.links)
        for piece in ([link] if (link.consumer, link.condition) in bare else pieces.get(number, [link]))
    ]
    named = {source: tuple(runs.outcomes[source]) for link in links for source in link.yes.keys() - plan.sources.keys()}
    steps = tuple(decisions.get(step.id, step) for step in plan.steps)
    if (steps, tuple(links)) == (plan.steps, plan.links):
        return plan
    return replace(plan, steps=steps, links=tuple(links), sources=plan.sources | dict(sorted(named.items())))


def _doubtful_links(plan: Plan, task: Task) -> dict[int, int]:
    """Each with its literal. The only link for a precondition is in force wherever that is needed."""
    if any(step.added is not None for step in plan.steps):
        return {}  # Plan-space search protects each link in every contingency of its label.
    rivals = Counter((link.consumer, link.condition) for link in plan.links)
    sure = {(step.id, text) for step in plan.steps for text in step.preconditions if rivals[step.id, text] == 1}
    found = {
        number: read_literal(link.condition, task)
        for number, link in enumerate(plan.links)
        if (link.consumer, link.condition) not in sure
    }
    return {number: literal for number, literal in found.items() if isinstance(literal, int)}


def _overlaps(step: Step) -> bool:
    def apart(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
        return any(f"(not {test})" in other for test in one)

    pairs = combinations((rule.tests for rule in step.rules), 2) if step.source and not step.take_all else ()
    return any(not (apart(one, other) or apart(other, one)) for one, other in pairs)


def _pieces(link: Link, literal: int, runs: "Runs") -> list[Link]:
    both = runs.performed[link.producer] & runs.performed[link.consumer]
    lasts, admitted = runs.lasts(literal, link.producer, link.consumer), runs.admitted(link.yes)
    undone, left, pieces = both & ~lasts, both & admitted & lasts, list[Link]()
    if not (undone & admitted).satisfiable():
        return [link]
    while left.satisfiable():
        if (yes := _widest(left, undone | (both & ~admitted), runs)) is None or len(pieces) == _MOST_PIECES:
            return [link]
        pieces.append(replace(link, yes=yes))
        left &= ~runs.admitted(yes)
    return pieces


def _widest(wanted: "BDDFunction", barred: "BDDFunction", runs: "Runs") -> Labels | None:
    """A label that admits some wanted run and no barred one. None if their outcomes do not tell them apart."""
    yes: Labels = {}
    for source, outcomes in runs.outcomes.items():
        if name := next((name for name, where in outcomes.items() if (wanted & where).satisfiable()), None):
            yes[source], wanted = (name,), wanted & outcomes[name]

    def safe(label: Labels) -> bool:
        return not (runs.admitted(label) & barred).satisfiable()

    if not safe(yes):
        return None
    for source in reversed(list(yes)):
        if safe(without := {other: names for other, names in yes.items() if other != source}):
            yes = without
        else:
            yes[source] = tuple(name for name in runs.outcomes[source] if safe(yes | {source: (name,)}))
    return yes


def _with_strays(decision: Step, runs: "Runs") -> Step:
    rules = []
    for rule, followed in zip(decision.rules, runs.followed[decision.id], strict=True):
        stray, also = followed & ~runs.admitted(rule.outcomes), Labels()
        for source, outcomes in runs.outcomes.items() if stray.satisfiable() else ():
            names = tuple(name for name, where in outcomes.items() if (stray & where).satisfiable())
            always = not (stray & ~runs.admitted({source: names})).satisfiable()
            if source in rule.outcomes or (always and len(names) < len(outcomes)):
                also[source] = names
        rules.append(replace(rule, also=also))
    return replace(decision, rules=tuple(rules))
