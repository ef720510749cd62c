"""Changes a predicate's arguments in every fact that uses it."""

from collections.abc import Iterator, Sequence

from planner.authoring.design import spans, typed_lists, vocabulary
from planner.authoring.design.model import (
    DomainDesign,
    Lane,
    Literal,
    OperatorDesign,
    Predicate,
    ProblemDesign,
    words,
)
from planner.authoring.edits import Edit
from planner.authoring.names import fresh
from planner.language.model import OBJECT, fold

User = OperatorDesign | ProblemDesign


class ArgumentChange:
    """An argument that keeps its name keeps its terms, and so does one that is renamed in its place.

    In an operator, a new argument takes a variable of its type that the fact lacks, or else a new parameter. In a
    problem it takes the `choice`th object of its type, or else a new object.
    """

    def __init__(self, predicate: Predicate, news: Sequence[tuple[str, str]], choice: int = 0) -> None:
        self._predicate, self._news, self._choice = predicate, news, choice
        olds, names = [fold(name) for name, _ in predicate.arguments], [fold(name) for name, _ in news]
        self._origins: list[int | None] = [
            olds.index(name) if name in olds else place if olds[place:] and olds[place] not in names else None
            for place, name in enumerate(names)
        ]
        self.examples: list[str] = []
        """Each changed fact, once `edits` has been called."""
        self.declared: list[str] = []

    @property
    def touches_uses(self) -> bool:
        return self._origins != list(range(len(self._predicate.arguments)))

    def edits(self, text: str, domain: DomainDesign) -> list[Edit]:
        """For those users of the domain that are in this text."""
        return [edit for user in (domain.users() if domain.here else domain.problems) for edit in self._in(text, user)]

    def _in(self, text: str, user: User) -> Iterator[Edit]:
        made: dict[int, tuple[str, str]] = {}
        for literal in user.literals():
            name, olds, _ = literal.statement
            if fold(name) == fold(self._predicate.name) and len(olds) == len(self._predicate.arguments):
                terms = [olds[origin] if origin is not None else "" for origin in self._origins]
                for place in (place for place, term in enumerate(terms) if not term):
                    terms[place] = self._fitting(literal.lane, place, terms) or self._made(literal.lane, place, made)
                self.examples.append(" ".join((name, *terms)))
                yield from _respelt(text, literal, terms)
        news = list(made.values())
        self.declared += [f"{'parameter' if name[0] == '?' else 'object'} {name} in {user.name}" for name, _ in news]
        if isinstance(user, OperatorDesign) or user.pddl:
            listed = user.parameters if isinstance(user, OperatorDesign) else user.objects
            yield from typed_lists.add(text, listed, news, user.pddl)
        elif typing := [f"({kind} {name})" for name, kind in news if kind != OBJECT]:
            yield from spans.add(text, user.roots[0].slot, typing, False)

    def _fitting(self, lane: Lane, place: int, taken: Sequence[str]) -> str:
        label, kind = self._news[place]
        free = [term for term in vocabulary.terms(lane, (kind,)) if term not in taken]
        if isinstance(lane.owner, ProblemDesign):
            return free[self._choice % len(free)] if free else ""
        return label if label in free else next((term for term in free if term[0] == "?" and kind != OBJECT), "")

    def _made(self, lane: Lane, place: int, made: dict[int, tuple[str, str]]) -> str:
        label, kind = self._news[place]
        stem = label if isinstance(lane.owner, OperatorDesign) else f"some-{label[1:] if kind == OBJECT else kind}"
        taken = [*vocabulary.terms(lane, (OBJECT,)), *(name for name, _ in made.values())]
        return made.setdefault(place, (fresh(stem, taken), kind))[0]


def _respelt(text: str, literal: Literal, terms: Sequence[str]) -> Iterator[Edit]:
    """Word by word, so that comments between the words stay."""
    spelt = words(literal.atom)
    yield from (Edit(word.start, word.end, term) for word, term in zip(spelt[1:], terms, strict=False))
    yield from (spans.cut(text, word.start, word.end) for word in spelt[1 + len(terms) :])
    if further := terms[len(spelt) - 1 :]:
        yield Edit(spelt[-1].end, spelt[-1].end, f" {' '.join(further)}")
