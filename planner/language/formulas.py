"""Reads atoms and conditions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum

from planner.language import numbers, vocabulary
from planner.language.lists import is_empty
from planner.language.model import And, Atom, Comparison, Equal, Exists, Forall, Formula, KnowIf, Not, Or, Unknown
from planner.language.nodes import Form, Node, Word
from planner.language.scopes import Scope

_SPECIAL = {*vocabulary.CONNECTIVES, *vocabulary.UNCERTAINTY, *vocabulary.COMPARISONS, *vocabulary.REFUSED_FORMS, "="}
_ALSO_PREDICATES = {*vocabulary.ASSIGNMENTS, "change", "preference", "invariant", "probabilistic"}


class Place(Enum):
    """Where a condition stands, which decides whether `know-if` and `:unknown` may be in it."""

    REQUIRED = "a precondition or a goal"
    NEGATED = "a negation"
    SECONDARY = "the condition of an effect"
    INITIAL = "the initial conditions"
    RULE = "the rule for a derived predicate"

    @property
    def negated(self) -> "Place":
        return Place.NEGATED if self is Place.REQUIRED else self


def conjunction(parts: Iterable[Formula]) -> Formula:
    flat = [each for part in parts for each in (part.parts if isinstance(part, And) else (part,))]
    return flat[0] if len(flat) == 1 else And(tuple(flat))


def disjunction(parts: Iterable[Formula]) -> Formula:
    flat = [each for part in parts for each in (part.parts if isinstance(part, Or) else (part,))]
    return flat[0] if len(flat) == 1 else Or(tuple(flat))


def conjuncts_of(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, And) else (formula,)


def leaves_of(formula: Formula, value: bool = True) -> Iterator[tuple[Formula, bool]]:
    """Each part that has no parts, and whether it stands under an even number of negations."""
    if isinstance(formula, And | Or):
        for part in formula.parts:
            yield from leaves_of(part, value)
    elif isinstance(formula, Forall | Exists):
        yield from leaves_of(formula.body, value)
    elif isinstance(formula, Not):
        yield from leaves_of(formula.part, not value)
    else:
        yield formula, value


def rewritten(formula: Formula, leaf: Callable[[Formula, bool], Formula], value: bool = True) -> Formula:
    """With each of its `leaves_of` replaced."""
    match formula:
        case Not(part):
            return Not(rewritten(part, leaf, not value))
        case And(parts) | Or(parts):
            join = conjunction if isinstance(formula, And) else disjunction
            return join([rewritten(part, leaf, value) for part in parts])
        case Forall(variables, body) | Exists(variables, body):
            return type(formula)(variables, rewritten(body, leaf, value))
    return leaf(formula, value)


def in_some_outcome(formula: Formula, value: bool = True) -> Formula:
    """The formula, with each unknown precondition turning out as would give it this value."""
    return rewritten(
        formula, lambda leaf, sign: (And() if sign else Or()) if isinstance(leaf, Unknown) else leaf, value
    )


def _exactly_one(parts: Sequence[Formula]) -> Formula:
    """By halves, which keeps the formula near the size of its parts."""
    if len(parts) < 2:
        return disjunction(parts)
    left, right = parts[: len(parts) // 2], parts[len(parts) // 2 :]
    return Or(tuple(And((_exactly_one(one), Not(Or(tuple(none))))) for one, none in ((left, right), (right, left))))


class Formulas:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.names = scope.names
        self.report = scope.report

    def connective(self, form: Form) -> str:
        """The word of the language that heads the form, or nothing if it is an atom. A predicate may hide one."""
        head, first = form.head, form.first
        if first is None or head not in _SPECIAL:
            return ""
        plain = not first.is_keyword and all(isinstance(item, Word) for item in form.items)
        may_be_new = head in _ALSO_PREDICATES and "predicates" not in self.names.sections
        if (
            plain
            and head != "="
            and (self.names.find("predicate", head) or (may_be_new and numbers.number(form.items[-1]) is None))
        ):
            return ""
        return head

    def bracketed(self, word: Word, what: str) -> Form | None:
        """PPDDL lets a predicate without arguments stand bare. None after an error."""
        meaning = self.names.find("predicate", word.key)
        if meaning is None or self.names.predicates[meaning.name] or "predicates" not in self.names.sections:
            self.report.expected(f"{what} in brackets", word)
            return None
        return Form([word], word.start, word.end, word.source)

    def has_parts(self, form: Form, number: int, shape: str) -> bool:
        found = len(form.items) - 1
        if found != number:
            fault = "a part is missing" if found < number else "there are more parts; several go inside one (and ...)"
            self.report.error(form, f"expected ({form.first} {shape}), but {fault}")
        return found == number

    def atom(self, node: Node, uses: set[str]) -> Atom | None:
        """None after an error. The predicate is added to `uses`."""
        first = node.first if isinstance(node, Form) else None
        if first is None or not isinstance(node, Form) or first.is_variable:
            self.report.expected("an atom such as (at ?x home)", node)
            return None
        connective = self.connective(node)
        words = [item for item in node.items[1:] if isinstance(item, Word)]
        nested = len(words) < len(node.items) - 1
        if connective in vocabulary.REFUSED_FORMS:
            changed = f"changes {numbers.function_name(node.items[1])}" if node.items[1:] else ""
            self.report.refuse(
                node, vocabulary.REFUSED_FORMS[connective], changed * (connective in vocabulary.ASSIGNMENTS)
            )
        elif connective:
            self.report.error(node, f"{node} cannot stand here; expected an atom")
        elif nested and first.key in ("at", "over") and len(words) == 1 and words[0] is node.items[1]:
            if first.key == "over" or words[0].key in ("start", "end"):
                self.report.error(
                    node, f"({first} {words[0]} ...) can stand only at the top of a durative action's parts"
                )
            else:
                self.report.refuse(node, "timed literals")
        elif not first.is_name or (nested and not words and not self.names.find("predicate", first.key)):
            known = (":" * first.is_keyword + word for word in sorted(vocabulary.CONNECTIVES | vocabulary.UNCERTAINTY))
            self.report.unknown("error", first, f"expected a connective or a predicate, but found {first}", known)
        elif nested:
            inner = next(item for item in node.items if isinstance(item, Form))
            self.report.expected(f"a variable or an object as an argument of {first}", inner)
        else:
            atom = self.scope.atom(node, [self.scope.term(word) for word in words], uses)
            if uses is self.names.tested or atom.predicate not in self.names.derived:
                return atom
            self.report.error(node, f"{first} is derived, so neither an effect nor the initial conditions can set it")
        return None

    def literal(self, node: Node, uses: set[str]) -> tuple[Atom, bool] | None:
        value = True
        while isinstance(node, Form) and self.connective(node) == "not":
            if not self.has_parts(node, 1, "ATOM"):
                return None
            node, value = node.items[1], not value
        atom = self.atom(node, uses)
        return (atom, value) if atom else None

    def observed(self, node: Node) -> Atom | None:
        """To know whether an atom is false is to know whether it is true."""
        literal = self.literal(node, self.names.tested)
        return literal[0] if literal else None

    def condition(self, node: Node | None, place: Place) -> Formula:
        """After an error, the faulty part reads as true."""
        if node is None or is_empty(node):
            return And()
        if isinstance(node, Word) and (node := self.bracketed(node, "a condition")) is None:
            return And()
        head, parts = self.connective(node), node.items[1:]
        if head in ("and", "or"):
            join = conjunction if head == "and" else disjunction
            return join([self.condition(part, place) for part in parts])
        if head == "not":
            return Not(self.condition(parts[0], place.negated)) if self.has_parts(node, 1, "CONDITION") else And()
        if head == "imply":
            if not self.has_parts(node, 2, "CONDITION CONDITION"):
                return And()
            return disjunction([Not(self.condition(parts[0], place.negated)), self.condition(parts[1], place)])
        if head in ("forall", "exists"):
            return self._quantified(node, place)
        if head == "oneof" and place is Place.INITIAL:
            return _exactly_one([self.condition(part, place) for part in parts])
        if head in vocabulary.COMPARISONS or (head == "=" and any(map(self._is_function, parts))):
            return self._comparison(node, place)
        if head in ("=", "eq", "neq") and all(isinstance(part, Word) for part in parts):
            if not self.has_parts(node, 2, "TERM TERM"):
                return And()
            equal = Equal(*(self.scope.term(part)[0] for part in parts if isinstance(part, Word)))
            return Not(equal) if head == "neq" else equal
        if head == "know-if":
            if place is not Place.REQUIRED:
                self.report.error(node, f"know-if cannot stand in {place.value}")
            elif self.has_parts(node, 1, "ATOM") and (atom := self.observed(parts[0])):
                return KnowIf(atom)
            return And()
        if head == "unknown":
            return self._unknown(node, place)
        return self.atom(node, self.names.provided if place is Place.INITIAL else self.names.tested) or And()

    def _is_function(self, node: Node) -> bool:
        return isinstance(node, Form) or bool(
            self.names.find("function", node.key) and not self.names.find("object", node.key)
        )

    def _comparison(self, form: Form, place: Place) -> Formula:
        if place is Place.INITIAL:
            self.report.error(form, "a number cannot be uncertain; give it one value, as in (= (length a b) 3)")
            return And()
        if not self.has_parts(form, 2, "NUMBER NUMBER"):
            return And()
        left, right = (numbers.expression(part, self.scope) for part in form.items[1:])
        return And() if left is None or right is None else Comparison(form.head, left, right, form.position)

    def _quantified(self, form: Form, place: Place) -> Formula:
        # UCPOP writes (exists (on ?b ?x)) with no body.
        bare = form.head == "exists" and len(form.items) == 2 and self.scope.listed(form.items[1]) == form.items[1:]
        if not bare and not self.has_parts(form, 2, "(VARIABLE ...) CONDITION"):
            return And()
        with self.scope.quantified(form) as (variables, kinds):
            body = And() if bare else self.condition(form.items[2], place)
        if form.head == "exists":
            return Exists(variables, conjunction([*kinds, body]))
        return Forall(variables, disjunction([*map(Not, kinds), body]))

    def _unknown(self, form: Form, place: Place) -> Formula:
        if place is not Place.SECONDARY:
            self.report.error(form, f"{form} can stand only in the condition of an effect, as in (:when {form} EFFECT)")
        elif len(form.items) == 4 or self.has_parts(form, 2, "SOURCE OUTCOME"):
            source, outcome = form.items[1:3]
            chance = numbers.chance(form.items[3], self.report) if form.items[3:] else None
            if not isinstance(source, Word) or source.is_keyword or source.text == "?":
                self.report.expected("the name of a source of uncertainty", source)
            elif not isinstance(outcome, Word) or not outcome.is_name:
                self.report.expected("the name of an outcome", outcome)
            elif chance == 0:
                self.report.error(form.items[3], "an outcome with the chance 0 never happens; leave it out")
            else:
                return self.scope.unknown(source, outcome, chance)
        return And()
