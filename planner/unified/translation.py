"""A problem of Unified Planning as one of ours, and the way back for its actions and facts."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from unified_planning.model import ContingentProblem, OperatorKind, SensingAction
from unified_planning.plans import ActionInstance

from planner.language.formulas import conjunction
from planner.language.model import (
    And,
    Arithmetic,
    Atom,
    Constraint,
    Cost,
    Dialect,
    Domain,
    Effect,
    EffectKind,
    Equal,
    Exists,
    Expression,
    Forall,
    Formula,
    Not,
    Operator,
    Or,
    Problem,
    Variable,
)
from planner.language.outcomes import unique

_ARITHMETIC = {OperatorKind.PLUS: "+", OperatorKind.MINUS: "-", OperatorKind.TIMES: "*", OperatorKind.DIV: "/"}


class Translation:
    """Their names may have any letters and tell case apart, so each thing gets a name of ours."""

    def __init__(self, source: Any) -> None:
        self._source, self._expressions = source, source.environment.expression_manager
        self._names: dict[object, str] = {}
        self._things: dict[str, Any] = {}
        self._taken = {"object", "not"}
        types = {self._name(kind): tuple(map(self._name, filter(None, [kind.father]))) for kind in source.user_types}
        objects: dict[str, tuple[str, ...]] = {self._name(o): (self._name(o.type),) for o in source.all_objects}
        predicates = {self._name(f): self._variables(f.signature) for f in source.fluents if f.type.is_bool_type()}
        domain = Domain("unified", Dialect.PDDL, types, {}, predicates, tuple(map(self._operator, source.actions)))
        constraints = self._constraints()
        unknown = dict.fromkeys(atom for constraint in constraints for atom, _ in constraint.literals)
        # Asking for every value would list every ground fluent, though most are false by default.
        by_default = any(not value.is_false() for value in source.fluents_defaults.values())
        values = (source.initial_values if by_default else source.explicit_initial_values).items()
        self.problem = Problem(
            name=source.name or "problem",
            domain=domain,
            objects=objects,
            facts=tuple(atom for f, value in values if value.is_true() and (atom := self._atom(f)) not in unknown),
            goal=conjunction(map(self._formula, source.goals)),
            unknown=tuple(unknown),
            constraints=tuple(each for each in constraints if each.exactly_one or not _always_holds(each)),
            values={self._atom(f): Fraction(v.constant_value()) for f, v in values if not v.type.is_bool_type()},
        )

    def action(self, call: Sequence[str]) -> ActionInstance:
        return ActionInstance(self._things[call[0]], self._objects(call[1:]))

    def observation(self, atom: Atom, value: bool) -> tuple[Any, Any]:
        fluent = self._expressions.FluentExp(self._things[atom.predicate], self._objects(atom.arguments))
        return fluent, self._expressions.Bool(value)

    def _objects(self, names: Iterable[str]) -> list[Any]:
        return [self._expressions.ObjectExp(self._things[name]) for name in names]

    def _name(self, thing: Any, mark: str = "") -> str:
        key = type(thing), thing.name
        if key not in self._names:
            self._names[key] = unique(mark + re.sub(r"[\s()?]", "_", thing.name or "_"), self._taken)
            self._things[self._names[key]] = thing
        return self._names[key]

    def _variables(self, things: Iterable[Any]) -> tuple[Variable, ...]:
        return tuple(Variable(self._name(thing, "?"), (self._name(thing.type),)) for thing in things)

    def _term(self, node: Any) -> str:
        if node.is_object_exp():
            return self._name(node.object())
        return self._name(node.parameter() if node.is_parameter_exp() else node.variable(), "?")

    def _atom(self, node: Any) -> Atom:
        return Atom(self._name(node.fluent()), tuple(map(self._term, node.args)))

    def _formula(self, node: Any) -> Formula:
        if node.is_fluent_exp():
            return self._atom(node)
        if node.is_bool_constant():
            return And() if node.is_true() else Or()
        if node.is_equals():
            return Equal(*map(self._term, node.args))
        parts = tuple(map(self._formula, node.args))
        if node.is_exists() or node.is_forall():
            return (Exists if node.is_exists() else Forall)(self._variables(node.variables()), parts[0])
        if node.is_implies():
            return Or((Not(parts[0]), parts[1]))
        if node.is_iff():
            return Or((And(parts), Not(Or(parts))))
        return Not(parts[0]) if node.is_not() else And(parts) if node.is_and() else Or(parts)

    def _amount(self, node: Any) -> Expression:
        if node.node_type in _ARITHMETIC:
            return Arithmetic(_ARITHMETIC[node.node_type], tuple(map(self._amount, node.args)))
        return self._atom(node) if node.is_fluent_exp() else Fraction(node.constant_value())

    def _operator(self, action: Any) -> Operator:
        effects = [
            Effect(kind, self._atom(each.fluent), conjunction(map(self._formula, parts)), self._variables(each.forall))
            for each in action.effects
            for kind, value in ((EffectKind.ADD, each.value), (EffectKind.DELETE, self._expressions.Not(each.value)))
            if not (parts := (each.condition, value.simplify()))[1].is_false()
        ]
        seen = action.observed_fluents if isinstance(action, SensingAction) else ()
        effects += (Effect(EffectKind.OBSERVE, self._atom(fluent)) for fluent in seen)
        metrics = (metric for metric in self._source.quality_metrics if metric.is_minimize_action_costs())
        amounts = (metric.get_action_cost(action) for metric in metrics)
        costs = tuple(Cost(Fraction(0) if amount is None else self._amount(amount)) for amount in amounts)
        precondition = conjunction(map(self._formula, action.preconditions))
        return Operator(
            self._name(action), self._variables(action.parameters), precondition, tuple(effects), costs=costs
        )

    def _constraints(self) -> list[Constraint]:
        """They say that a fluent is unknown by the constraint that it is true or false."""
        if not isinstance(source := self._source, ContingentProblem):
            return []
        return [
            Constraint(
                tuple(dict.fromkeys((self._atom(n.arg(0) if n.is_not() else n), not n.is_not()) for n in nodes)), one
            )
            for one, constraints in ((True, source.oneof_constraints), (False, source.or_constraints))
            for nodes in constraints
        ]


def _always_holds(clause: Constraint) -> bool:
    return any((atom, not value) in clause.literals for atom, value in clause.literals)
