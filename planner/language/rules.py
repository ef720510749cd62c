"""Reads the rules for derived predicates, and checks that negation is stratified."""

from collections.abc import Sequence
from dataclasses import replace

from planner.language.formulas import Formulas, Place, leaves_of
from planner.language.model import And, Atom, Rule
from planner.language.names import Names
from planner.language.nodes import Form, Word
from planner.language.scopes import Scope


def read_rules(forms: Sequence[Form], names: Names) -> tuple[Rule, ...]:
    # All the heads come first, since a body may use a predicate that only a later rule introduces.
    heads = [(form, head) for form in forms if (head := _head(form, names))]
    found = [(form, replace(rule, body=reader.condition(form.items[2], Place.RULE))) for form, (rule, reader) in heads]
    rules = tuple(rule for _, rule in found)
    for form, rule in found:
        for leaf, positive in leaves_of(rule.body):
            if isinstance(leaf, Atom) and not positive and rule.name in beneath(leaf.predicate, rules):
                through = "" if leaf.predicate == rule.name else f", which rests on {rule.name}"
                message = f"a circle through a negation: {rule.name} rests on the negation of {leaf.predicate}{through}"
                names.report.add("error", form.source, leaf.position, message)
    return rules


def beneath(predicate: str, rules: Sequence[Rule]) -> list[str]:
    """The predicate, and all those that it rests on."""
    found = [predicate]
    for name in found:
        leaves = (leaf for rule in rules if rule.name == name for leaf, _ in leaves_of(rule.body))
        found += dict.fromkeys(
            leaf.predicate for leaf in leaves if isinstance(leaf, Atom) and leaf.predicate not in found
        )
    return found


def _head(form: Form, names: Names) -> tuple[Rule, Formulas] | None:
    """The rule without its body, and the reader for that."""
    scope = Scope(names, form, allows_free=False)
    formulas = Formulas(scope)
    if not formulas.has_parts(form, 2, "(PREDICATE VARIABLE ...) CONDITION"):
        return None
    head = form.items[1]
    if not (isinstance(head, Form) and head.first and head.first.is_name):
        names.report.expected("a predicate with its variables, such as (above ?x ?y)", head)
        return None
    parameters, _ = scope.declare(head.items[1:], form)
    words = [item for item in head.items[1:] if isinstance(item, Word) and item.is_variable]
    if len(words) != len(parameters) or any(isinstance(item, Form) and item.head != "either" for item in head.items):
        names.report.error(head, "the head of a rule has only variables, each once")
        return None
    # Public domains often leave a derived predicate out of the declarations.
    if names.find("predicate", head.first.key) is None:
        names.declare_predicate(head.first, parameters)
        name = head.first.text
    else:
        name = names.use_predicate(head.first, words, [each.types for each in parameters])
    names.derived.add(name)
    names.provided.add(name)
    return Rule(name, parameters, And(), head.position), formulas
