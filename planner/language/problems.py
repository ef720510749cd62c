"""Reads a problem against the names of its domain."""

from dataclasses import dataclass, field, replace
from itertools import islice

from planner.language import vocabulary
from planner.language.domains import check_requirements, declare_objects, is_known_section
from planner.language.formulas import Formulas, Place, conjunction
from planner.language.initial import InitialState
from planner.language.lists import is_empty
from planner.language.model import Dialect, Domain, EffectKind, Exists, Formula, Problem
from planner.language.names import Names
from planner.language.nodes import Form, Node, Word
from planner.language.numbers import function_name
from planner.language.reporting import Report, insertion
from planner.language.scopes import Scope
from planner.language.spelling import MOST_SUSPECTS, slip_of

_METRICS = {("minimize", "total-cost"), ("minimize", "total-time"), ("maximize", "reward")}


@dataclass
class Outline:
    """The sections of a problem, whether written `(:key ...)` as in PDDL or `:key value` as in UCPOP."""

    dialect: Dialect = Dialect.PDDL
    sections: dict[str, list[Node]] = field(default_factory=dict)
    keys: dict[str, Word] = field(default_factory=dict)
    objects: Form | None = None

    @property
    def domain(self) -> Word | None:
        named = self.sections.get("domain", [])
        return named[0] if len(named) == 1 and isinstance(named[0], Word) else None


def outline_of(define: Form, report: Report) -> Outline:
    outline = Outline()
    items = define.items[:1:-1]
    while items:
        item = items.pop()
        if isinstance(item, Form) and item.first:
            key, values = item.first, item.items[1:]
            outline.objects = item if item.head == "objects" else outline.objects
        elif isinstance(item, Word) and item.is_keyword:
            outline.dialect = Dialect.CASSANDRA
            has_value = items and not (isinstance(items[-1], Word) and items[-1].is_keyword)
            key, values = item, _listed(item, items.pop()) if has_value else []
        else:
            report.expected("a part of a problem, such as :goal", item)
            continue
        if is_known_section(key, vocabulary.PROBLEM_SECTIONS, report):
            head = key.key.removeprefix(":").replace("inits", "init")
            if outline.keys.setdefault(head, key) is not key:
                report.duplicate(
                    "error" if head in ("domain", "goal") else "warning", "section", key, outline.keys[head]
                )
            outline.sections.setdefault(head, []).extend(values)
    if "domain" in outline.keys and outline.domain is None:
        report.error(outline.keys["domain"], "expected the name of one domain")
    return outline


def _listed(key: Word, value: Node) -> list[Node]:
    if is_empty(value):
        return []
    is_list = isinstance(value, Form) and (key.key == ":objects" or (key.key != ":goal" and value.first is None))
    return value.items if is_list and isinstance(value, Form) else [value]


def read_problem(name: Word, outline: Outline, names: Names, domain: Domain) -> Problem:
    report, sections = names.report, outline.sections
    check_requirements(sections.get("requirements", ()), report)
    declare_objects(sections.get("objects", ()), names)
    initial = InitialState(sections.get("init", ()), names)
    before_goal = set(names.objects)
    goal = _goal(name, outline, names)
    _check_objects(outline, names, domain, before_goal)
    if "metric" in sections:
        _check_metric(outline, report)
    _note_equal_chances(name, initial, domain, report)
    names.warn_of_slips()
    if (names.types, names.predicates) != (domain.types, domain.predicates):
        domain = replace(domain, types=names.types, predicates=names.predicates)
    return Problem(
        name=name.text,
        domain=domain,
        objects=names.objects,
        facts=tuple(initial.facts),
        goal=goal,
        sources=initial.sources,
        effects=initial.effects,
        unknown=tuple(initial.unknown),
        constraints=tuple(initial.constraints),
        parts=initial.parts,
        values=initial.values,
        fully_observable=_sees_everything(initial, domain, names),
        position=name.position,
    )


def _sees_everything(initial: InitialState, domain: Domain, names: Names) -> bool:
    """Whether the text is FOND or PPDDL, which have no sensing because the agent sees every outcome."""
    senses = any(effect.kind is EffectKind.OBSERVE for operator in domain.operators for effect in operator.effects)
    return names.chooses and not (senses or initial.hides_something)


def _check_metric(outline: Outline, report: Report) -> None:
    if tuple(map(function_name, outline.sections["metric"])) not in _METRICS:
        report.once("note", outline.keys["metric"], "the metric is ignored: plans are judged by their actions' costs")


def _note_equal_chances(name: Word, initial: InitialState, domain: Domain, report: Report) -> None:
    """Only a text that gives costs or some chances gets the note. For any other, a plan's summary says it."""
    sources = [(operator.name, source) for operator in domain.operators for source in operator.sources]
    sources += [(source.name, source) for source in initial.sources]
    unweighted = ["the initial states"] * bool(initial.unknown)
    unweighted += dict.fromkeys(f"the outcomes of {owner}" for owner, source in sources if not source.chances)
    if domain.has_costs or any(source.chances for _, source in sources):
        for what in unweighted:
            report.once("note", name, f"{what} have no chances, so they are assumed to be equally likely")


def _goal(name: Word, outline: Outline, names: Names) -> Formula:
    parts = outline.sections.get("goal", [])
    if "goal" not in outline.sections:
        names.report.error(name, f"problem {name} has no goal; expected :goal")
    elif len(parts) > 1:
        names.report.warning(parts[1], "the goal has several parts, which are read as one (and ...)")
    scope = Scope(names, names.define, allows_free=outline.dialect is Dialect.CASSANDRA)
    goal = conjunction([Formulas(scope).condition(part, Place.REQUIRED) for part in parts])
    return Exists(tuple(variable for variable, _ in scope.free), goal) if scope.free else goal


def _check_objects(outline: Outline, names: Names, domain: Domain, before_goal: set[str]) -> None:
    report = names.report
    only_in_goal = {name: word for name, word in names.undeclared.items() if name not in before_goal}
    if outline.dialect is Dialect.CASSANDRA:
        for name, word in islice(only_in_goal.items(), MOST_SUSPECTS):
            if near := slip_of(name, (other for other in names.objects if other in before_goal)):
                report.unknown("warning", word, f"only the goal mentions {word}", [near])
        return
    declared = [name for name in names.objects if name not in names.undeclared]
    for name, word in islice((only_in_goal | names.undeclared).items(), MOST_SUSPECTS):
        if outline.objects is None and name in before_goal:
            report.once("warning", word, f"undeclared object {word}: there is no :objects section", "objects")
        else:
            is_slip = name in only_in_goal or (name not in domain.constants and slip_of(name, declared))
            fixes = insertion(f"Declare the object {word}", outline.objects, word.text)
            report.unknown("error" if is_slip else "warning", word, f"undeclared object {word}", declared, *fixes)
