"""Reads a durative action as one step: it does its start, must then meet its later conditions, and does its end.

Nothing happens in between, so a later condition is one on the state before the step, regressed through the start.
"""

from collections.abc import Sequence
from dataclasses import replace

from planner.language import numbers
from planner.language.effects import Effects
from planner.language.formulas import Place, conjunction, disjunction, in_some_outcome, leaves_of, rewritten
from planner.language.lists import is_empty
from planner.language.model import (
    And,
    Arithmetic,
    Atom,
    Comparison,
    Cost,
    Effect,
    EffectKind,
    Equal,
    Exists,
    Expression,
    Forall,
    Formula,
    KnowIf,
    Not,
    Operator,
    Or,
    Rule,
    Unknown,
    Variable,
)
from planner.language.nodes import Form, Node, Word
from planner.language.rules import beneath

_ADD, _DELETE = EffectKind.ADD, EffectKind.DELETE


def _time_of(node: Node) -> str:
    """`start`, `end` or `all`, or nothing if it is not a timed part."""
    match node:
        case Form(head="at" | "over" as head, items=[_, Word(key=time), Form()]):
            return time if time in (("start", "end") if head == "at" else ("all",)) else ""
    return ""


class Durative:
    def __init__(self, effects: Effects, parameters: Sequence[Variable]) -> None:
        self._effects, self._formulas, self._report = effects, effects.formulas, effects.report
        self._parameters = {parameter.name for parameter in parameters}
        self._early: list[Effect | Cost] = []
        self._late: list[tuple[Formula, Effect | Cost]] = []
        """Each with what it needs at the start. Its own condition is read at the end."""

    def operator(self, bare: Operator, form: Form, values: dict[str, Node | None], rules: Sequence[Rule]) -> Operator:
        """`bare` has the name and the parameters, and `values` the parts by their keys."""
        duration = self._duration(values.get("duration"), form)
        before, later = self._condition(values.get("condition"), Place.REQUIRED)
        self._effect(values.get("effect"), (), And(), And())
        self._late += ((And(), each) for each in self._effects.observe(values.get("observe")))
        for condition in (later, *(each.condition for _, each in self._late)):
            self._check(condition, form, rules)
        late = [
            replace(each, condition=conjunction([first, self._regressed(each.condition)])) for first, each in self._late
        ]
        ends = [each for each in late if isinstance(each, Effect)]
        made = [*filter(None, (self._surviving(each, ends) for each in self._early)), *late]
        return replace(
            bare,
            precondition=conjunction([bare.precondition, before, in_some_outcome(self._regressed(later), False)]),
            effects=tuple(each for each in made if isinstance(each, Effect)),
            costs=(Cost(duration), *(each for each in made if isinstance(each, Cost))) if duration is not None else (),
            duration=duration,
        )

    def _duration(self, node: Node | None, form: Form) -> Expression | None:
        match node:
            case Form(head="=", items=[_, Word(key="?duration"), amount]):
                return numbers.amount(amount, self._formulas.scope, "a duration")
            case Form(head="and", items=[_, only]):
                return self._duration(only, form)
            case Form(head="and" | "<=" | ">=" | "<" | ">" | "at"):
                self._report.refuse(node, "duration inequalities")
            case _:
                self._report.error(node or form, "expected a duration such as :duration (= ?duration 5)")
        return None

    def _condition(self, node: Node | None, place: Place) -> tuple[Formula, Formula]:
        """What must hold before the start, and after it."""
        if node is None or is_empty(node):
            return And(), And()
        if isinstance(node, Form) and (time := _time_of(node)):
            found = self._formulas.condition(node.items[2], place)
            return (found, And()) if time == "start" else (And(), found)
        if isinstance(node, Form) and node.head == "and":
            pairs = [self._condition(part, place) for part in node.items[1:]]
            return conjunction(first for first, _ in pairs), conjunction(second for _, second in pairs)
        if isinstance(node, Form) and node.head == "forall" and len(node.items) == 3:
            with self._formulas.scope.quantified(node) as (variables, kinds):
                parts = self._condition(node.items[2], place)
            first, second = (p if p == And() else Forall(variables, disjunction([*map(Not, kinds), p])) for p in parts)
            return first, second
        self._report.expected("(at start ...), (over all ...) or (at end ...)", node)
        return And(), And()

    def _effect(self, node: Node | None, variables: tuple[Variable, ...], before: Formula, later: Formula) -> None:
        if node is None or is_empty(node):
            return
        head, parts = (node.head, node.items[1:]) if isinstance(node, Form) else ("", [])
        if _time_of(node) == "end":
            self._late += ((before, each) for each in self._effects.read(parts[1], variables, later))
        elif _time_of(node) == "start":
            found = self._effects.read(parts[1], variables, before)
            if later != And() or any(isinstance(each, Effect) and each.kind is EffectKind.OBSERVE for each in found):
                self._report.error(node, "an effect at the start can neither observe nor depend on a later condition")
            self._early += found
        elif head == "and":
            for part in parts:
                self._effect(part, variables, before, later)
        elif head == "when" and len(parts) == 2:
            first, second = self._condition(parts[0], Place.SECONDARY)
            self._effect(parts[1], variables, conjunction([before, first]), conjunction([later, second]))
        elif isinstance(node, Form) and head == "forall" and len(parts) == 2:
            with self._formulas.scope.quantified(node) as (own, kinds):
                self._effect(parts[1], variables + own, conjunction([before, *kinds]), later)
        elif head in ("increase", "decrease"):
            self._report.refuse(node, "continuous effects")
        else:
            self._report.expected("(at start ...) or (at end ...)", node)

    def _check(self, condition: Formula, form: Form, rules: Sequence[Rule]) -> None:
        touched = {each.atom.predicate for each in self._early if isinstance(each, Effect)}
        for leaf, _ in leaves_of(condition):
            atom = leaf.atom if isinstance(leaf, KnowIf) else leaf
            indirect = beneath(atom.predicate, rules)[leaf is atom :] if isinstance(atom, Atom) else []
            if isinstance(atom, Atom) and (changed := touched.intersection(indirect)):
                fault = f"a later condition cannot ask for {atom} in this way, since the start changes {min(changed)}"
                self._report.add("error", form.source, atom.position, f"{fault}; ask for it at the start")

    def _regressed(self, condition: Formula) -> Formula:
        starts = [each for each in self._early if isinstance(each, Effect)]

        def after_the_start(leaf: Formula, _: bool) -> Formula:
            if not isinstance(leaf, Atom):
                return leaf
            added, deleted = self._fires(starts, _ADD, leaf), self._fires(starts, _DELETE, leaf)
            kept = Or() if deleted == And() else leaf if deleted == Or() else And((leaf, Not(deleted)))
            return added if added == And() else disjunction([added, kept])

        return rewritten(condition, after_the_start)

    def _surviving(self, effect: Effect | Cost, ends: Sequence[Effect]) -> Effect | Cost | None:
        """An add would win over a delete, so it is left out where the end undoes it."""
        if isinstance(effect, Cost) or effect.kind is not _ADD:
            return effect
        undone = self._fires(ends, _DELETE, effect.atom)
        if undone in (And(), Or()):
            return effect if undone == Or() else None
        return replace(effect, condition=conjunction([effect.condition, Not(undone)]))

    def _fires(self, effects: Sequence[Effect], kind: EffectKind, atom: Atom) -> Formula:
        """When one of the effects of this kind is on the atom."""
        found = []
        for effect in (each for each in effects if each.kind is kind and each.atom.predicate == atom.predicate):
            pairs = [
                pair
                for pair in zip(self._apart(effect.atom.arguments), atom.arguments, strict=False)
                if len({*pair}) > 1
            ]
            if all("?" in (one[0], other[0]) for one, other in pairs):
                body = conjunction([*(Equal(*pair) for pair in pairs), self._renamed(effect.condition)])
                found.append(Exists(self._declared(effect.variables), body) if effect.variables else body)
        return And() if And() in found else disjunction(found)

    def _apart(self, terms: Sequence[str]) -> tuple[str, ...]:
        """Quantified variables get a bracket in their names, so that they capture none of the text's."""
        return tuple(term if term[0] != "?" or term in self._parameters else f"{term})" for term in terms)

    def _declared(self, variables: Sequence[Variable]) -> tuple[Variable, ...]:
        return tuple(replace(each, name=self._apart([each.name])[0]) for each in variables)

    def _renamed(self, formula: Formula) -> Formula:
        match formula:
            case Forall(variables, body) | Exists(variables, body):
                return type(formula)(self._declared(variables), self._renamed(body))
            case And(parts) | Or(parts):
                return type(formula)(tuple(map(self._renamed, parts)))
            case Not(part):
                return Not(self._renamed(part))
            case Equal(left, right):
                return Equal(*self._apart((left, right)))
            case Comparison():
                return replace(formula, left=self._amount(formula.left), right=self._amount(formula.right))
            case Atom() | Unknown():
                return replace(formula, arguments=self._apart(formula.arguments))
        return formula

    def _amount(self, amount: Expression) -> Expression:
        if isinstance(amount, Arithmetic):
            return replace(amount, parts=tuple(map(self._amount, amount.parts)))
        return replace(amount, arguments=self._apart(amount.arguments)) if isinstance(amount, Atom) else amount
