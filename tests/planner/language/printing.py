"""Writes domains and problems as text that reads back as the same task."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from planner.language.formulas import conjunction
from planner.language.model import (
    And,
    Atom,
    Dialect,
    Domain,
    Effect,
    EffectKind,
    Equal,
    Exists,
    Forall,
    Formula,
    KnowIf,
    Not,
    Operator,
    Or,
    Problem,
    Source,
    Unknown,
    Variable,
)
from planner.language.names import ANY, type_text


def domain_text(domain: Domain) -> str:
    printer = _Printer(domain.dialect, "?")
    sections = []
    if domain.dialect is Dialect.PDDL:
        uncertain = any(operator.sources for operator in domain.operators)
        sections.append(f"(:requirements :adl{' :non-deterministic' * uncertain})")
    if domain.types:
        sections.append(_form(":types", _typed((kind, above or ANY) for kind, above in domain.types.items())))
    if domain.constants:
        sections.append(_form(":constants", _typed(domain.constants.items())))
    declared = [_form(name, _variables(parameters)) for name, parameters in domain.predicates.items()]
    sections += [_form(":predicates", declared, "\n    "), *map(printer.operator, domain.operators)]
    return _form(f"define (domain {domain.name})", sections, "\n  ") + "\n"


def problem_text(problem: Problem) -> str:
    dialect = problem.domain.dialect
    printer = _Printer(dialect)
    facts = [
        *map(str, problem.facts),
        *(f"(unknown {atom})" for atom in problem.unknown),
        *(
            _form("oneof" if each.exactly_one else "or", [printer.literal(*literal) for literal in each.literals])
            for each in problem.constraints
        ),
        *printer.effects(problem.effects, problem.sources),
    ]
    objects = _typed(item for item in problem.objects.items() if problem.domain.constants.get(item[0]) != item[1])
    goal = printer.formula(problem.goal)
    if dialect is Dialect.PDDL:
        parts = [f"(:domain {problem.domain.name})", _form(":objects", objects), _form(":init", facts, "\n    ")]
        parts.append(f"(:goal {goal})")
    else:
        inits = "\n          ".join(facts)
        parts = [f":domain {problem.domain.name}", f":objects ({' '.join(objects)})", f":inits ({inits})"]
        parts.append(f":goal {goal}")
    return _form(f"define (problem {problem.name})", parts, "\n  ") + "\n"


def _form(head: str, parts: Iterable[str], gap: str = " ") -> str:
    return f"({gap.join([head, *parts])})"


def _typed(items: Iterable[tuple[str, tuple[str, ...]]]) -> list[str]:
    listed = list(items)
    if all(types == ANY for _, types in listed):
        return [name for name, _ in listed]
    return [f"{name} - {type_text(types)}" for name, types in listed]


def _variables(variables: Sequence[Variable]) -> list[str]:
    return _typed((variable.name, variable.types) for variable in variables)


class _Printer:
    def __init__(self, dialect: Dialect, source_mark: str = "") -> None:
        self._is_pddl = dialect is Dialect.PDDL
        self._colon = "" if self._is_pddl else ":"
        self._source_mark = source_mark

    def _joined(self, connective: str, parts: Iterable[str]) -> str:
        return _form(self._colon + connective, parts)

    def _quantified(self, connective: str, variables: Sequence[Variable], body: str) -> str:
        return self._joined(connective, [f"({' '.join(_variables(variables))})", body])

    def literal(self, atom: Atom, value: bool) -> str:
        return str(atom) if value else self._joined("not", [str(atom)])

    def formula(self, formula: Formula) -> str:
        match formula:
            case And(parts) | Or(parts):
                return self._joined("and" if isinstance(formula, And) else "or", list(map(self.formula, parts)))
            case Not(part):
                return self._joined("not", [self.formula(part)])
            case Forall(variables, body) | Exists(variables, body):
                connective = "forall" if isinstance(formula, Forall) else "exists"
                return self._quantified(connective, variables, self.formula(body))
            case Equal(left, right):
                return _form("=" if self._is_pddl else ":eq", [left, right])
            case KnowIf(atom):
                return f"(know-if {atom})"
            case Unknown(source, outcome):
                return f"(:unknown {self._source_mark}{source} {outcome})"
        return str(formula)

    def operator(self, operator: Operator) -> str:
        effects, observed = list(operator.effects), list[str]()
        while self._is_pddl and effects and effects[-1] == Effect(EffectKind.OBSERVE, effects[-1].atom):
            observed.insert(0, str(effects.pop().atom))
        if self._is_pddl and operator.sources and operator.sources[0].name == operator.name:
            written = self._with_oneofs(effects, {source.name: source for source in operator.sources}, 0)
        else:
            written = self.effects(effects, operator.sources)
        parts = [
            f":parameters ({' '.join(_variables(operator.parameters))})",
            f":precondition {self.formula(operator.precondition)}",
            f":effect {self._joined('and', written)}",
        ]
        if observed:
            parts.append(f":observe {observed[0] if len(observed) == 1 else self._joined('and', observed)}")
        return _form(f"{':action' if self._is_pddl else ':operator'} {operator.name}", parts, "\n    ")

    def effects(self, effects: Sequence[Effect], sources: Sequence[Source]) -> list[str]:
        """Starts by naming every outcome, which keeps their order, and those that change nothing."""
        outcomes = [Unknown(source.name, outcome) for source in sources for outcome in source.outcomes]
        named = [self._joined("when", [self.formula(outcome), self._joined("and", [])]) for outcome in outcomes]
        return named + [self._effect(effect, 0) for effect in effects]

    def _effect(self, effect: Effect, bound: int) -> str:
        text = self.literal(effect.atom, effect.kind is not EffectKind.DELETE)
        if effect.kind is EffectKind.OBSERVE:
            text = f"(know-if {text})"
        if effect.condition != And():
            text = self._joined("when", [self.formula(effect.condition), text])
        return self._quantified("forall", effect.variables[bound:], text) if effect.variables[bound:] else text

    def _with_oneofs(self, effects: Sequence[Effect], sources: Mapping[str, Source], bound: int) -> list[str]:
        """Undoes the flattening: an effect's condition starts with the outcomes of the `oneof`s that it was in."""
        written, done = [], set()
        split = [(_first_unknown(effect), effect) for effect in effects]
        for (unknown, _), effect in split:
            if unknown is None:
                written.append(self._effect(effect, bound))
            elif unknown.source not in done:
                done.add(unknown.source)
                inner, branches = len(unknown.arguments), []
                for outcome in sources[unknown.source].outcomes:
                    own = [rest for (first, rest), _ in split if first == replace(unknown, outcome=outcome)]
                    branches.append(self._joined("and", self._with_oneofs(own, sources, inner)))
                text, variables = _form("oneof", branches), effect.variables[bound:inner]
                written.append(self._quantified("forall", variables, text) if variables else text)
        return written


def _first_unknown(effect: Effect) -> tuple[Unknown | None, Effect]:
    parts = effect.condition.parts if isinstance(effect.condition, And) else (effect.condition,)
    if parts and isinstance(parts[0], Unknown):
        return parts[0], replace(effect, condition=conjunction(parts[1:]))
    return None, effect
