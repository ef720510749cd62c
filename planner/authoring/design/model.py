"""The designer's view of a text. Every part keeps the syntax that it came from, so an edit can touch that alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal as OneOf
from typing import NamedTuple, TypeAlias

from planner.language.model import OBJECT
from planner.language.syntax import Form, Node, Word

Mode: TypeAlias = OneOf["true", "false", "known", "unknown"]
Role: TypeAlias = OneOf["condition", "guard", "effect", "observation", "fact", "uncertainty", "choice"]
GroupKind: TypeAlias = OneOf["when", "fork", "forall", "exists", "imply", "and", "or", "not", "oneof", "probabilistic"]

EQUALS = "="


class Statement(NamedTuple):
    """What a literal says. `known` is a `know-if`, and `unknown` is PDDL's mark on an initial atom."""

    predicate: str
    arguments: tuple[str, ...] = ()
    mode: Mode = "true"


class Spot(NamedTuple):
    node: Node
    listed: bool = True
    """False if it is the whole of a value, so that something must take its place when it goes."""


class Gap(NamedTuple):
    """Where a part that the text lacks would go: in `form` after the item `after`, written as `pattern`."""

    form: Form
    after: Node
    pattern: str


class Slot(NamedTuple):
    """Where a lane's items are written."""

    value: Node | Gap
    is_list: bool = False
    """The value takes further items as it stands, without an `and` around them."""
    key: Word | None = None
    """A keyword that makes no sense without an item."""


@dataclass(eq=False)
class Entry:
    """A name in a list of parameters, objects or types. `kind` is its type as written, if it has one."""

    word: Word
    types: tuple[str, ...] = (OBJECT,)
    kind: Node | None = None
    dash: Word | None = None
    typed_form: Form | None = None
    """Cassandra's `(type ?x)`."""

    @property
    def name(self) -> str:
        return self.word.text


@dataclass(eq=False)
class TypedList:
    place: Form | Gap
    entries: list[Entry] = field(default_factory=list)


@dataclass(eq=False)
class Lane:
    """Items that hold, or happen, together."""

    title: str
    role: Role
    slot: Slot
    owner: "OperatorDesign | ProblemDesign"
    variables: tuple[Entry, ...] = ()
    items: list["Item"] = field(default_factory=list)
    depth: int = 0
    group: "Group | None" = None
    """The one that it is a lane of."""
    spot: Spot | None = None
    """For an outcome of a fork: all its text."""
    names: tuple[Word, Word] | None = None
    """For a named outcome: the words for its source and for itself."""
    chance: Word | None = None
    """For an outcome, if the text gives one."""
    guard: "Lane | None" = None
    """For a named outcome: the rest of its condition."""

    def lanes(self) -> Iterator["Lane"]:
        """This lane and all within it."""
        yield self
        if self.guard is not None and self.guard.items:
            yield from self.guard.lanes()
        for item in self.items:
            if isinstance(item, Group):
                for lane in item.lanes:
                    yield from lane.lanes()


@dataclass(eq=False)
class Literal:
    lane: Lane
    spot: Spot
    atom: Form
    statement: Statement


@dataclass(eq=False)
class Group:
    lane: Lane
    spot: Spot
    kind: GroupKind
    title: str
    lanes: list[Lane] = field(default_factory=list)
    number: int = 0
    """Its place among the lane's groups with the same title, if there are several."""


@dataclass(eq=False)
class Raw:
    """Text that has no visual form."""

    spot: Spot


Item: TypeAlias = Literal | Group | Raw


@dataclass(eq=False)
class Definition:
    form: Form
    word: Word
    pddl: bool
    others: list[Raw] = field(default_factory=list)
    roots: list[Lane] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.word.text

    def lanes(self) -> Iterator[Lane]:
        return (lane for root in self.roots for lane in root.lanes())

    def literals(self) -> Iterator[Literal]:
        return (item for lane in self.lanes() for item in lane.items if isinstance(item, Literal))


@dataclass(eq=False)
class Predicate:
    word: Word
    arguments: tuple[tuple[str, tuple[str, ...]], ...]
    """The name and the types of each."""
    declaration: TypedList | None = None

    @property
    def name(self) -> str:
        return self.word.text


@dataclass(eq=False, kw_only=True)
class DomainDesign(Definition):
    types: TypedList
    constants: TypedList
    declarations: Form | Gap
    predicates: dict[str, Predicate] = field(default_factory=dict)
    """By folded name: those declared or, if there is no list of them, those used."""
    operators: list["OperatorDesign"] = field(default_factory=list)
    problems: list["ProblemDesign"] = field(default_factory=list)
    here: bool = True
    """False if it is in another file, which these edits cannot reach."""

    def users(self) -> list["OperatorDesign | ProblemDesign"]:
        return [*self.operators, *self.problems]


@dataclass(eq=False, kw_only=True)
class OperatorDesign(Definition):
    """Its roots are the preconditions, the effects and the observations."""

    domain: DomainDesign
    parameters: TypedList


@dataclass(eq=False, kw_only=True)
class ProblemDesign(Definition):
    """Its roots are the initial facts, the uncertain initial conditions and the goal."""

    domain: DomainDesign | None
    domain_name: str
    objects: TypedList


Sheet: TypeAlias = DomainDesign | OperatorDesign | ProblemDesign


@dataclass(eq=False)
class Design:
    text: str
    pddl: bool
    """The dialect for a new domain."""
    domains: list[DomainDesign] = field(default_factory=list)
    problems: list[ProblemDesign] = field(default_factory=list)
    others: list[Raw] = field(default_factory=list)

    def sheets(self) -> list[Sheet]:
        domains = [domain for domain in self.domains if domain.here]
        operators = [operator for domain in domains for operator in domain.operators]
        sheets: list[Sheet] = [*domains, *operators, *self.problems]
        return sorted(sheets, key=lambda sheet: sheet.form.start)


def head(node: Node | Gap) -> str:
    """A form's first word, in lower case and without its colon."""
    return node.head if isinstance(node, Form) else ""


def words(node: Node) -> list[Word]:
    """The items of a form that holds nothing but words."""
    found = [item for item in node.items if isinstance(item, Word)] if isinstance(node, Form) else []
    return found if isinstance(node, Form) and len(found) == len(node.items) else []
