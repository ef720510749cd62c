"""Reads a domain: its declarations, in any order, and then its operators."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from planner.errors import Fix
from planner.language import vocabulary
from planner.language.durative import Durative
from planner.language.effects import Effects
from planner.language.formulas import Formulas, Place, conjunction
from planner.language.lists import keyed_list, typed_list
from planner.language.model import Dialect, Domain, Operator, Rule, Variable
from planner.language.names import Names
from planner.language.nodes import Form, Node, Word
from planner.language.reporting import Report, insertion
from planner.language.rules import read_rules
from planner.language.scopes import Scope

_PDDL_SECTIONS = {"action", "requirements", "types", "constants", "functions", "durative-action"}
_ONE_AT_A_TIME = "durative actions are performed one at a time: they do not overlap, and each costs its duration"


def domain_dialect(define: Form) -> Dialect:
    heads = {item.head for item in define.items[2:] if isinstance(item, Form)}
    return Dialect.PDDL if heads & _PDDL_SECTIONS and "operator" not in heads else Dialect.CASSANDRA


def read_domain(name: Word, names: Names) -> Domain:
    report = names.report
    sections: dict[str, list[Form]] = {}
    for item in names.define.items[2:]:
        if not isinstance(item, Form) or item.first is None:
            report.expected("a section such as (:operator ...) or (:action ...)", item)
        elif is_known_section(item.first, vocabulary.DOMAIN_SECTIONS, report):
            sections.setdefault("operator" if item.head in vocabulary.OPERATORS else item.head, []).append(item)
            names.sections[item.head] = item

    def contents(section: str) -> Iterable[Sequence[Node]]:
        return (form.items[1:] for form in sections.get(section, ()))

    for items in contents("requirements"):
        check_requirements(items, report)
    for items in contents("types"):
        _declare_types(items, names)
    for items in contents("constants"):
        declare_objects(items, names)
    for items in contents("predicates"):
        _declare_predicates(items, names)
    for items in contents("functions"):
        _declare_functions(items, names)
    rules = read_rules(sections.get("derived", ()), names)
    operators = tuple(filter(None, (_operator(form, names, rules) for form in sections.get("operator", ()))))
    if "durative-action" in names.sections:
        report.once("note", names.sections["durative-action"], _ONE_AT_A_TIME)
    return Domain(
        name.text, names.dialect, names.types, names.objects, names.predicates, operators, name.position, rules
    )


def is_known_section(word: Word, known: Sequence[str], report: Report) -> bool:
    head = word.key.removeprefix(":")
    if head in known:
        if not word.is_keyword:
            report.warning(word, f"expected a colon before {word}", Fix("Add the colon", word.position, f":{word}"))
        return True
    if head in vocabulary.REFUSED_SECTIONS:
        report.refuse(word, vocabulary.REFUSED_SECTIONS[head])
    elif head in vocabulary.IGNORED_SECTIONS:
        report.once("note", word, f"ignored :{head}: {vocabulary.IGNORED_SECTIONS[head]}")
    else:
        keys = [f":{key}" for key in known]
        report.unknown("error", word, f"expected one of {' '.join(keys)}, but found {word}", keys)
    return False


def check_requirements(items: Sequence[Node], report: Report) -> None:
    for item in items:
        if isinstance(item, Form):
            report.expected("a requirement such as :typing", item)
        elif item.key.removeprefix(":") not in vocabulary.REQUIREMENTS:
            known = (f":{name}" for name in sorted(vocabulary.REQUIREMENTS))
            report.unknown("warning", item, f"unknown requirement {item}", known)


def declare_objects(items: Sequence[Node], names: Names) -> None:
    for item, types in typed_list(items, names.report, names.use_type):
        if isinstance(item, Word) and item.is_name:
            names.declare_object(item, types)
        else:
            names.report.expected("the name of an object", item)


def _declare_types(items: Sequence[Node], names: Names) -> None:
    for item, parents in typed_list(items, names.report, names.declare_type):
        if not (isinstance(item, Word) and item.is_name):
            names.report.expected("the name of a type", item)
            continue
        kind = names.declare_type(item, parents)
        if any(parent != kind and kind in names.ancestors(parent) for parent in names.types.get(kind, ())):
            names.report.warning(item, f"the type {item} is its own ancestor")


def _declare_predicates(items: Sequence[Node], names: Names) -> None:
    for item in items:
        if not (isinstance(item, Form) and item.first and item.first.is_name):
            names.report.expected("a predicate such as (at ?x ?place)", item)
            continue
        names.declare_predicate(item.first, _places(item, names))


def _declare_functions(items: Sequence[Node], names: Names) -> None:
    for item, _ in typed_list(items, names.report, lambda word: word.key):
        if isinstance(item, Word) and item.is_name:
            names.declare_function(item, ())
        elif isinstance(item, Form) and item.first and item.first.is_name:
            names.declare_function(item.first, _places(item, names))
        else:
            names.report.expected("a function such as (length ?from ?to)", item)


def _places(form: Form, names: Names) -> tuple[Variable, ...]:
    """These variables only count the places, and public files often repeat one."""
    parameters = []
    for word, types in typed_list(form.items[1:], names.report, names.use_type):
        if isinstance(word, Word) and word.is_variable:
            parameters.append(Variable(word.text, types))
        else:
            names.report.expected("a variable such as ?x", word)
    return tuple(parameters)


def _operator(form: Form, names: Names, rules: Sequence[Rule]) -> Operator | None:
    report, durative = names.report, form.head == "durative-action"
    word = form.items[1] if len(form.items) > 1 else form
    if not (isinstance(word, Word) and word.is_name):
        report.error(word, f"expected a name after {form.first}")
        return None
    values: dict[str, Node | None] = {}
    keys: dict[str, Word] = {}
    for key, value in keyed_list(form.items[2:], report):
        if keys.setdefault(key.key, key) is not key:
            report.duplicate("error", "key", key, keys[key.key])
        elif is_known_section(key, vocabulary.DURATIVE_KEYS if durative else vocabulary.INSTANT_KEYS, report):
            values[key.key[1:]] = value

    scope = Scope(names, form, allows_free=names.dialect is Dialect.CASSANDRA and not durative)
    listed = values.get("parameters")
    declared = scope.listed(listed)
    if isinstance(listed, Form) and list(declared) == listed.items:
        scope.parameter_list = listed
    parameters, kinds = scope.declare(declared, form)
    if "vars" in values:
        report.once("warning", keys[":vars"], "the variables of :vars are read as extra parameters")
        parameters += scope.declare(scope.listed(values["vars"]), form)[0]
    formulas = Formulas(scope)
    effects = Effects(formulas, word.text)
    if durative:
        names.declare_operator(word, parameters)
        bare = Operator(word.text, parameters, conjunction(kinds), position=word.position)
        return replace(Durative(effects, parameters).operator(bare, form, values, rules), sources=effects.sources())
    precondition = conjunction([*kinds, formulas.condition(values.get("precondition"), Place.REQUIRED)])
    effects.read(values.get("effect"))
    effects.observe(values.get("observe"))
    effects.charge(values.get("cost"))
    known = [parameter.name for parameter in parameters]
    for variable, use in scope.free:
        fixes = insertion(f"Add the parameter {use}", scope.parameter_list, use.text)
        report.unknown("warning", use, f"undeclared variable {use} becomes an extra parameter of {word}", known, *fixes)
        parameters += (variable,)
    names.declare_operator(word, parameters)
    return Operator(
        word.text, parameters, precondition, effects.effects, effects.sources(), word.position, effects.costs
    )
