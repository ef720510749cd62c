"""Reads effects, and flattens them into postconditions that each have one condition."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.language.formulas import Formulas, Place, conjunction
from planner.language.lists import is_empty
from planner.language.model import And, Atom, Effect, EffectKind, Formula, Source, Unknown, Variable
from planner.language.nodes import Form, Node, Word
from planner.language.scopes import unique

COSTS_IGNORED = "action costs are read and ignored: a plan need not be the cheapest"
_MOST_WORDS_IN_OUTCOME = 2
# They advise UCPOP's search, and do not change what an effect does.
_RANKINGS = (":side", ":primary")


class _Context(NamedTuple):
    variables: tuple[Variable, ...] = ()
    condition: Formula = And()


class Effects:
    def __init__(self, formulas: Formulas, owner: str) -> None:
        self.formulas = formulas
        self.report = formulas.report
        self.effects: list[Effect] = []
        self.choices: list[Source] = []
        """A source for each `oneof`, named after `owner`."""
        self._owner = owner
        self._taken: set[str] = set()

    def read(self, node: Node | None) -> None:
        self._read(node, _Context())

    def observe(self, node: Node | None) -> None:
        """The value of `:observe`."""
        if isinstance(node, Form) and self.formulas.connective(node) == "and":
            for part in node.items[1:]:
                self.observe(part)
        elif node is not None and not is_empty(node):
            self._add(EffectKind.OBSERVE, self.formulas.observed(node), _Context())

    def _add(self, kind: EffectKind, atom: Atom | None, context: _Context) -> None:
        if atom is not None:
            self.effects.append(Effect(kind, atom, context.condition, context.variables))

    def _read(self, node: Node | None, context: _Context) -> None:
        if node is None or is_empty(node):
            return
        if isinstance(node, Word):
            self.report.expected("an effect in brackets", node)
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
        elif head == "know-if":
            if formulas.has_parts(node, 1, "ATOM"):
                self._add(EffectKind.OBSERVE, formulas.observed(parts[0]), context)
        elif head == "increase" and len(parts) == 2 and is_cost(parts[0]):
            self.report.once("note", node, COSTS_IGNORED)
        elif head in ("or", "exists", "imply"):
            self.report.error(
                node, f"{node} cannot be an effect; an uncertain effect is written with oneof or :unknown"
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
        before, branches = self.effects, []
        for part in form.items[1:]:
            self.effects = []
            self._read(part, context)
            branches.append(self.effects)
        self.effects = before
        if any(branches):
            source = Source(unique(self._owner, self._taken), _outcome_names(branches))
            self.choices.append(source)
            arguments = tuple(variable.name for variable in context.variables)
            for outcome, branch in zip(source.outcomes, branches, strict=True):
                unknown = Unknown(source.name, outcome, arguments)
                before += [replace(effect, condition=conjunction([unknown, effect.condition])) for effect in branch]

    def sources(self) -> tuple[Source, ...]:
        named = self.formulas.scope.sources()
        if named and self.choices:
            self.report.error(self.formulas.scope.form, "write uncertain effects with oneof or :unknown, not with both")
        return (*named, *self.choices)


def is_cost(node: Node) -> bool:
    return (node.head if isinstance(node, Form) else node.key) == "total-cost"


def _outcome_names(branches: Sequence[Sequence[Effect]]) -> tuple[str, ...]:
    """Names each outcome by what it does and the others do not all do, and first by what it makes true."""
    shared = set(branches[0]).intersection(*branches)
    own = [[effect for effect in branch if effect not in shared] for branch in branches]
    names = [_outcome_name(effects, with_arguments=False) for effects in own]
    if len(set(names)) < len(names):
        names = [_outcome_name(effects, with_arguments=True) for effects in own]
    taken: set[str] = set()
    return tuple(unique(name or ("nothing-else" if shared else "nothing"), taken) for name in names)


def _outcome_name(effects: Sequence[Effect], *, with_arguments: bool) -> str:
    added = [effect for effect in effects if effect.kind is not EffectKind.DELETE]
    words: dict[str, None] = {}
    for effect in added or effects:
        arguments = [term.removeprefix("?") for term in effect.atom.arguments if with_arguments]
        words["-".join([*["not"] * (not added), effect.atom.predicate, *arguments])] = None
    return "+".join(list(words)[:_MOST_WORDS_IN_OUTCOME])
