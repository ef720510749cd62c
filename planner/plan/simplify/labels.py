"""Combines and renames contingency labels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from planner.plan.plan import Labels, Link, Plan, Step, StepEffect

Labelled = TypeVar("Labelled", Step, StepEffect, Link)


def either(one: Labels, other: Labels, sources: Labels) -> Labels:
    """The narrowest YES labels that cover both."""
    joined = {source: _ordered([*one[source], *other[source]], source, sources) for source in one if source in other}
    return {source: outcomes for source, outcomes in joined.items() if outcomes != sources.get(source)}


def _ordered(outcomes: Sequence[str], source: str, sources: Labels) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys([*sources.get(source, ()), *outcomes]) if name in outcomes)


def joined(one: Labelled, other: Labelled, sources: Labels) -> Labelled:
    """`one`, labelled to stand for both. It is barred only where both were."""
    barred = {source: tuple(name for name in one.no[source] if name in other.no.get(source, ())) for source in one.no}
    return replace(one, yes=either(one.yes, other.yes, sources), no={s: names for s, names in barred.items() if names})


def both(one: Labels, other: Labels) -> Labels:
    """The YES labels for the contingencies that are under both."""
    return one | {s: tuple(name for name in names if name in one.get(s, names)) for s, names in other.items()}


def overlaps(one: Labels, other: Labels) -> bool:
    return all(both(one, other).values())


def is_within(inner: Labels, outer: Labels) -> bool:
    return all(source in inner and set(inner[source]) <= set(outcomes) for source, outcomes in outer.items())


def unbarred(item: Labelled, outcomes: Labels) -> Labelled:
    barred = {s: tuple(name for name in names if name not in outcomes.get(s, ())) for s, names in item.no.items()}
    return replace(item, no={source: names for source, names in barred.items() if names})


def widened(item: Labelled, source: str, old: Labels, new: Labels, sources: Labels) -> Labelled:
    """Relabels what served the outcomes `old` so that it also serves `new`, which differ in those of `source`."""
    if not overlaps(item.yes, old):
        return item
    yes = either(item.yes, item.yes | {source: new[source]}, sources)
    return unbarred(replace(item, yes=yes), {source: new[source]})


def fewest_links(links: Iterable[Link], sources: Labels) -> tuple[Link, ...]:
    """Joins the links that differ only in their labels, where one label can say exactly what two did."""
    groups: dict[tuple[str, str, str], list[Link]] = {}
    for link in links:
        group = groups.setdefault((link.producer, link.consumer, link.condition), [])
        while (twin := next((other for other in group if _join_exactly(other.yes, link.yes)), None)) is not None:
            group.remove(twin)
            link = joined(twin, link, sources)
        group.append(link)
    return tuple(link for group in groups.values() for link in group)


def _join_exactly(one: Labels, other: Labels) -> bool:
    differing = [source for source in one | other if set(one.get(source, ())) != set(other.get(source, ()))]
    return len(differing) < 2 or is_within(one, other) or is_within(other, one)


def with_sources_renamed(plan: Plan, names: Mapping[str, str]) -> Plan:
    if not names:
        return plan

    def labels(old: Labels) -> Labels:
        return {names.get(source, source): outcomes for source, outcomes in old.items()}

    def text(condition: str) -> str:
        words = condition.split(" ")
        return " ".join([words[0], names.get(words[1], words[1]), *words[2:]]) if is_unknown(condition) else condition

    def relabelled(item: Labelled) -> Labelled:
        return replace(item, yes=labels(item.yes), no=labels(item.no))

    steps = tuple(
        replace(
            relabelled(step),
            source=names.get(step.source, step.source),
            sources=tuple(names.get(source, source) for source in step.sources),
            rules=tuple(replace(rule, outcomes=labels(rule.outcomes)) for rule in step.rules),
            effects=tuple(replace(relabelled(e), conditions=tuple(map(text, e.conditions))) for e in step.effects),
        )
        for step in plan.steps
    )
    links = tuple(replace(relabelled(link), condition=text(link.condition)) for link in plan.links)
    return replace(plan, steps=steps, links=links, sources=labels(plan.sources))


def is_unknown(condition: str) -> bool:
    return condition.startswith("(unknown ") and condition.count(" ") >= 2
