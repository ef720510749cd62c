"""Edits that keep a plan well formed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from planner.plan.measures import MEASURES, unmeasured
from planner.plan.plan import Case, Plan, Rule, Step
from planner.plan.simplify.labels import fewest_links
from planner.plan.simplify.runs import Runs, branches_of


def atom_of(condition: str) -> str:
    """The atom in `(p)`, `(not (p))` or `(know-if (p))`."""
    return condition[condition.rindex("(") : condition.index(")") + 1]


def opposite(literal: str) -> str:
    return atom_of(literal) if literal.startswith("(not (") else f"(not {literal})"


def distinct(cases: Iterable[Case]) -> tuple[Case, ...]:
    return tuple({frozenset(case.items()): case for case in cases}.values())


def within(case: Case, step: Step) -> list[Case]:
    """The cases in which this one holds and the step is performed."""
    return [own | case for own in step.when if own | case == case | own]


def with_steps(plan: Plan, changed: Iterable[Step]) -> Plan:
    new = {step.id: step for step in changed}
    return replace(plan, steps=tuple(new.get(step.id, step) for step in plan.steps))


def with_rules(plan: Plan, decision: Step, rules: tuple[Rule, ...]) -> Plan:
    """The decision no longer needs to know what no rule tests."""
    untested = _tested(decision.rules) - _tested(rules)
    needed = tuple(condition for condition in decision.preconditions if atom_of(condition) not in untested)
    links = (link for link in plan.links if link.consumer != decision.id or atom_of(link.condition) not in untested)
    return replace(with_steps(plan, [replace(decision, rules=rules, preconditions=needed)]), links=tuple(links))


def _tested(rules: Sequence[Rule]) -> set[str]:
    return {atom_of(test) for rule in rules for test in rule.tests}


def without_steps(plan: Plan, names: Collection[str]) -> Plan:
    """The other steps keep the order that they had through these, and lose the cases that name them."""
    pairs = dict.fromkeys(plan.order)
    for name in (step.id for step in plan.steps if step.id in names):
        before, after = [a for a, b in pairs if b == name], [b for a, b in pairs if a == name]
        pairs = {pair: None for pair in pairs if name not in pair}
        pairs.update(((a, b), None) for a in before for b in after)
    return replace(
        plan,
        steps=tuple(
            replace(step, when=tuple(case for case in step.when if case.keys().isdisjoint(names)))
            for step in plan.steps
            if step.id not in names
        ),
        order=tuple(pairs),
        links=tuple(link for link in plan.links if link.producer not in names and link.consumer not in names),
    )


def idle_steps(plan: Plan, gone: Collection[str] = ()) -> set[str]:
    """The actions that lead, by causal links, to no goal and no decision once the steps `gone` are left out."""
    suppliers: dict[str, list[str]] = {}
    for link in plan.links:
        suppliers.setdefault(link.consumer, []).append(link.producer)
    idle = {step.id for step in plan.steps if step.kind == "action"}
    useful = [step.id for step in plan.steps if step.kind != "action"]
    for name in useful:
        for supplier in suppliers.get(name, ()):
            if supplier in idle and supplier not in gone:
                idle.remove(supplier)
                useful.append(supplier)
    return idle


def with_branches_joined(plan: Plan, decision: Step, joining: Collection[str], kept: str, name: str) -> Plan:
    """The rules of the branches `joining` all lead to the steps of `kept`, which is one of them, under a new name.

    A step that only the others had is left with no case. A decision that is left with one branch goes.
    """
    rules = tuple(replace(rule, branch=name) if rule.branch in joining else rule for rule in decision.rules)
    decision = replace(decision, rules=rules)
    is_needless = len(branches_of(decision)) == 1

    def cases(case: Case) -> list[Case]:
        if case.get(decision.id) != kept:
            return [] if case.get(decision.id) in joining else [case]
        if not is_needless:
            return [case | {decision.id: name}]
        return within({other: branch for other, branch in case.items() if other != decision.id}, decision)

    steps = [replace(step, when=distinct(new for case in step.when for new in cases(case))) for step in plan.steps]
    plan = with_steps(plan, [*steps, decision])
    return without_steps(plan, {decision.id}) if is_needless else plan


def tidied(plan: Plan) -> Plan:
    runs = Runs(plan)
    gives_up = any(step.kind == "failure" for step in plan.steps)
    return replace(
        with_steps(plan, (replace(step, when=runs.shortest_when(step)) for step in plan.steps)),
        status=plan.status if gives_up else "solved",
        order=tuple(runs.order.reduced()),
        links=fewest_links(plan.links, plan.sources),
    )


def renamed(plan: Plan, ids: Mapping[str, str]) -> Plan:
    """With these numbers for ids, and the steps in their order."""
    steps = (
        replace(step, id=ids[step.id], when=tuple({ids[d]: branch for d, branch in c.items()} for c in step.when))
        for step in plan.steps
    )
    return replace(
        plan,
        steps=tuple(sorted(steps, key=lambda step: int(step.id))),
        order=tuple((ids[before], ids[after]) for before, after in plan.order),
        links=tuple(replace(link, producer=ids[link.producer], consumer=ids[link.consumer]) for link in plan.links),
    )


def without_figures(plan: Plan) -> Plan:
    """The chances and costs that were worked out for a plan are not those of a changed one."""
    figures = {name: value for name, value in plan.figures.items() if name not in MEASURES}
    return replace(plan, steps=tuple(map(unmeasured, plan.steps)), figures=figures)
