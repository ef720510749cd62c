"""Reads effects, and flattens them into postconditions that each have one condition."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from planner.language import numbers
from planner.language.formulas import Formulas, Place, conjunction
from planner.language.lists import is_empty
from planner.language.model import And, Atom, Cost, Effect, EffectKind, Formula, Source, Unknown, Variable, fold
from planner.language.nodes import Form, Node, Word
from planner.language.outcomes import completed, outcome_names, unique
from planner.language.vocabulary import TALLIES

# They advise UCPOP's search, and do not change what an effect does.
_RANKINGS = (":side", ":primary")
_ALWAYS = And()


class _Context(NamedTuple):
    variables: tuple[Variable, ...] = ()
    condition: Formula = And()


class Effects:
    def __init__(self, formulas: Formulas, owner: str) -> None:
        self.formulas = formulas
        self.report = formulas.report
        self._found: list[Effect | Cost] = []
        self._choices: list[Source] = []
        """A source for each `oneof` and `probabilistic`, named after `owner`."""
        self._owner = owner
        self._taken: set[str] = set()

    @property
    def effects(self) -> tuple[Effect, ...]:
        return tuple(each for each in self._found if isinstance(each, Effect))

    @property
    def costs(self) -> tuple[Cost, ...]:
        return tuple(each for each in self._found if isinstance(each, Cost))

    @property
    def tossed(self) -> int:
        """How many of the sources are written with `probabilistic`."""
        return sum(bool(source.chances) for source in self._choices)

    def read(
        self, node: Node | None, variables: tuple[Variable, ...] = (), condition: Formula = _ALWAYS
    ) -> Sequence[Effect | Cost]:
        """Gives what this node has added. The other arguments are those of the `forall` and `when` around it."""
        before = len(self._found)
        self._read(node, _Context(variables, condition))
        return self._found[before:]

    def observe(self, node: Node | None) -> Sequence[Effect | Cost]:
        """The value of `:observe`."""
        before = len(self._found)
        if isinstance(node, Form) and self.formulas.connective(node) == "and":
            for part in node.items[1:]:
                self.observe(part)
        elif node is not None and not is_empty(node):
            self._add(EffectKind.OBSERVE, self.formulas.observed(node), _Context())
        return self._found[before:]

    def charge(self, node: Node | None) -> None:
        """The value of `:cost`."""
        if node is not None:
            self._charge(node, _Context())

    def _charge(self, node: Node, context: _Context) -> None:
        if (amount := numbers.amount(node, self.formulas.scope, "a cost")) is not None:
            self._found.append(Cost(amount, context.condition, context.variables))

    def _add(self, kind: EffectKind, atom: Atom | None, context: _Context) -> None:
        if atom is not None:
            self._found.append(Effect(kind, atom, context.condition, context.variables))

    def _read(self, node: Node | None, context: _Context) -> None:
        if node is None or is_empty(node):
            return
        if isinstance(node, Word) and (node := self.formulas.bracketed(node, "an effect")) is None:
            return
        formulas = self.formulas
        head, parts = formulas.connective(node), node.items[1:]
        if head == "and" or (node.first and node.first.key in _RANKINGS):
            for part in parts:
                self._read(part, context)
        elif head == "when":
            if len(parts) == 3 and isinstance(parts[1], Word) and parts[1].key == ":effect":
                del parts[1]
            if len(parts) == 2 or formulas.has_parts(node, 2, "CONDITION EFFECT"):
                condition = formulas.condition(parts[0], Place.SECONDARY)
                self._read(parts[1], _Context(context.variables, conjunction([context.condition, condition])))
        elif head == "forall":
            if formulas.has_parts(node, 2, "(VARIABLE ...) EFFECT"):
                with formulas.scope.quantified(node) as (variables, kinds):
                    self._read(
                        parts[1], _Context(context.variables + variables, conjunction([context.condition, *kinds]))
                    )
        elif head == "oneof":
            self._oneof(node, context)
        elif head == "probabilistic":
            self._probabilistic(node, context)
        elif head == "know-if":
            if formulas.has_parts(node, 1, "ATOM"):
                self._add(EffectKind.OBSERVE, formulas.observed(parts[0]), context)
        elif head in ("increase", "decrease") and parts and numbers.function_name(parts[0]) in TALLIES:
            self._tally(node, context)
        elif head in ("or", "exists", "imply"):
            self.report.error(
                node,
                f"{node} cannot be an effect; an uncertain effect is written with oneof, probabilistic or :unknown",
            )
        elif literal := formulas.literal(node, formulas.names.provided):
            self._add(EffectKind.ADD if literal[1] else EffectKind.DELETE, literal[0], context)

    def _oneof(self, form: Form, context: _Context) -> None:
        if len(form.items) < 3:
            if len(form.items) == 1:
                self.report.error(form, "expected the outcomes of this oneof")
                return
            self.report.warning(form, "this oneof has only one outcome, so it is certain")
            self._read(form.items[1], context)
            return
        self._choose([self._branch(part, context) for part in form.items[1:]], (), context)

    def _probabilistic(self, form: Form, context: _Context) -> None:
        parts = form.items[1:]
        if not parts or len(parts) % 2:
            self.report.error(form, f"expected ({form.first} CHANCE EFFECT ...), with one effect after each chance")
            return
        given = [numbers.chance(part, self.report) for part in parts[::2]]
        branches = [self._branch(part, context) for part in parts[1::2]]
        if None in given or not (chances := completed(given, form, self.report)):
            return
        possible = [branch for chance, branch in zip(chances, [*branches, []], strict=False) if chance]
        if len(possible) == 1:
            self._found += possible[0]
        else:
            self._choose(possible, tuple(filter(None, chances)), context)

    def _branch(self, node: Node, context: _Context) -> list[Effect | Cost]:
        before, self._found = self._found, []
        self._read(node, context)
        branch, self._found = self._found, before
        return branch

    def _choose(
        self, branches: Sequence[Sequence[Effect | Cost]], chances: tuple[Fraction, ...], context: _Context
    ) -> None:
        if any(branches):
            source = Source(unique(self._owner, self._taken), outcome_names(branches), chances)
            self._choices.append(source)
            self.formulas.names.chooses = True
            arguments = tuple(variable.name for variable in context.variables)
            for outcome, branch in zip(source.outcomes, branches, strict=True):
                unknown = Unknown(source.name, outcome, arguments)
                self._found += [replace(each, condition=conjunction([unknown, each.condition])) for each in branch]

    def _tally(self, form: Form, context: _Context) -> None:
        if not self.formulas.has_parts(form, 2, "(total-cost) NUMBER"):
            return
        numbers.function(form.items[1], self.formulas.scope)
        change = form.head, numbers.function_name(form.items[1])
        if change == ("decrease", "total-cost"):
            self.report.error(form, "a cost cannot be negative, so total-cost can only increase")
        elif change == ("increase", "reward"):
            self.report.once("note", form, "rewards are ignored, except that (decrease (reward) N) is a cost of N")
        else:
            self._charge(form.items[2], context)

    def sources(self) -> tuple[Source, ...]:
        """Call it once, at the end."""
        named = self.formulas.scope.sources()
        for source in named:
            if fold(source.name) in self._taken:
                fault = f"{source.name} is already the name of a oneof or probabilistic here"
                self.report.error(self.formulas.scope.form, f"{fault}; give the source of :unknown another")
        return (*named, *self._choices)
