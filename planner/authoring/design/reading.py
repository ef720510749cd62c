"""Reads a text's domains, operators and problems for the designer. What it cannot draw, it keeps as text."""

from collections.abc import Sequence

from planner.authoring.design.lanes import fill, split_off
from planner.authoring.design.model import (
    EQUALS,
    Design,
    DomainDesign,
    Gap,
    Group,
    Lane,
    Literal,
    OperatorDesign,
    Predicate,
    ProblemDesign,
    Raw,
    Slot,
    Spot,
    TypedList,
    head,
    words,
)
from planner.authoring.design.typed_lists import read_entries
from planner.authoring.edits import Refused
from planner.authoring.names import fresh
from planner.errors import Position
from planner.language.decoding import SourceText
from planner.language.domains import domain_dialect
from planner.language.model import OBJECT, Dialect, fold
from planner.language.syntax import Form, Node, Word, parse

_Named = tuple[Form, Word]


class Unreadable(Refused):
    def __init__(self, message: str, position: Position) -> None:
        super().__init__(f"Line {position.line}: {message}")
        self.position = position


def parsed(source: SourceText) -> Sequence[Node]:
    tree = parse(source)
    for found in tree.diagnostics:
        if found.severity == "error":
            raise Unreadable(found.message, found.position)
    return tree.forms


def read_design(source: SourceText, domain_files: Sequence[SourceText] = (), *, pddl: bool = False) -> Design:
    """`pddl` is the dialect of a text that does not show its own. Raises Unreadable for a syntax error."""
    design = Design(source.text, pddl)
    for other in domain_files:
        _read_domains(parse(other).forms, design)
    for domain in design.domains:
        domain.here = False
    for node in _read_domains(parsed(source), design):
        if named := _defined(node, "problem"):
            design.problems.append(_problem(*named, design))
        else:
            design.others.append(Raw(Spot(node)))
    for domain in (domain for domain in design.domains if isinstance(domain.declarations, Gap)):
        for literal in (literal for user in domain.users() for literal in user.literals()):
            _note_use(domain, literal)
    return design


class _Parts:
    """The parts of a definition, each written `:key value` or `(:key ...)`. `keys` has their usual order."""

    def __init__(self, form: Form, keys: Sequence[str]) -> None:
        self.form, self.keys = form, keys
        self.found: dict[str, tuple[Word | None, Node]] = {}
        self.others: list[Raw] = []
        part: tuple[Word | None, Node]
        rest = list(reversed(form.items[2:]))
        while rest:
            item = rest.pop()
            if _is_key(item) and isinstance(item, Word) and rest and not _is_key(rest[-1]):
                key, part = item.text[1:].lower(), (item, rest.pop())
            else:
                key, part = head(item), (None, item)
            key = "init" if key == "inits" else key
            if key in keys and key not in self.found:
                self.found[key] = part
            elif part[0] is None:
                self.others.append(Raw(Spot(item)))
            else:
                self.others.append(Raw(Spot(Form([item, part[1]], item.start, part[1].end, form.source))))

    def gap(self, key: str, pattern: str) -> Gap:
        earlier = [self.found[other][1] for other in self.keys[: self.keys.index(key)] if other in self.found]
        return Gap(self.form, max([self.form.items[1], *earlier], key=lambda node: node.end), pattern)

    def value(self, key: str, pattern: str) -> Node | Gap:
        if key not in self.found:
            return self.gap(key, pattern)
        keyword, node = self.found[key]
        if keyword is None and isinstance(node, Form):
            return node.items[1] if len(node.items) > 1 else Gap(node, node.items[0], "{}")
        return node

    def bracketed(self, key: str, pattern: str) -> Form | Gap:
        node = self.found.get(key, (None, None))[1]
        return node if isinstance(node, Form) else self.gap(key, pattern)

    def typed_list(self, key: str, pattern: str) -> TypedList:
        place = self.bracketed(key, pattern)
        return TypedList(place, [] if isinstance(place, Gap) else read_entries(place.items[head(place) == key :]))


def _is_key(node: Node) -> bool:
    return isinstance(node, Word) and node.text.startswith(":")


def _defined(node: Node, kind: str) -> _Named | None:
    if isinstance(node, Form) and head(node) == "define" and len(node.items) > 1 and head(node.items[1]) == kind:
        title = words(node.items[1])
        return (node, title[1]) if len(title) == 2 else None
    return None


def _read_domains(nodes: Sequence[Node], design: Design) -> list[Node]:
    """Returns the nodes that belong to no domain."""
    rest = []
    for node in nodes:
        if named := _defined(node, "domain"):
            design.domains.append(_domain(*named, design.pddl))
            design.pddl = design.domains[-1].pddl
        else:
            rest.append(node)
    return rest


def _domain(form: Form, word: Word, pddl: bool) -> DomainDesign:
    pddl = "operator" not in map(head, form.items) and (pddl or domain_dialect(form) is Dialect.PDDL)
    parts = _Parts(form, ("requirements", "types", "constants", "predicates"))
    types, constants = (parts.typed_list(key, f"(:{key} {{}})") for key in ("types", "constants"))
    declarations = parts.bracketed("predicates", "(:predicates {})")
    domain = DomainDesign(form, word, pddl, types=types, constants=constants, declarations=declarations)
    if "requirements" in parts.found:
        domain.others.append(Raw(Spot(parts.found["requirements"][1])))
    for other in parts.others:
        node = other.spot.node
        name = node.items[1] if isinstance(node, Form) and len(node.items) > 1 else None
        if isinstance(node, Form) and head(node) in ("operator", "action") and isinstance(name, Word):
            domain.operators.append(_operator(node, name, domain))
        else:
            domain.others.append(other)
    for node in declarations.items[1:] if isinstance(declarations, Form) else ():
        if isinstance(node, Form) and head(node) not in ("", *domain.predicates) and isinstance(node.items[0], Word):
            declared = TypedList(node, read_entries(node.items[1:]))
            arguments = tuple((entry.name, entry.types) for entry in declared.entries)
            domain.predicates[fold(node.items[0].text)] = Predicate(node.items[0], arguments, declared)
        else:
            domain.others.append(Raw(Spot(node)))
    return domain


def _operator(form: Form, word: Word, domain: DomainDesign) -> OperatorDesign:
    parts = _Parts(form, ("parameters", "precondition", "effect", "observe"))
    parameters = parts.typed_list("parameters", ":parameters ({})")
    operator = OperatorDesign(form, word, head(form) == "action", parts.others, domain=domain, parameters=parameters)
    scope = tuple(parameters.entries)
    needs = Lane("Preconditions", "condition", Slot(parts.value("precondition", ":precondition {}")), operator, scope)
    effects = fill(Lane("Effects", "effect", Slot(parts.value("effect", ":effect {}")), operator, scope))
    if operator.pddl or "observe" in parts.found:
        slot = Slot(parts.value("observe", ":observe {}"), key=parts.found.get("observe", (None,))[0])
        observes = fill(Lane("Observes", "observation", slot, operator, scope))
    else:
        seen = [item for item in effects.items if isinstance(item, Literal) and item.statement.mode == "known"]
        observes = split_off(effects, "Observes", "observation", list(seen))
    operator.roots = [fill(needs), effects, observes]
    return operator


def _problem(form: Form, word: Word, design: Design) -> ProblemDesign:
    parts = _Parts(form, ("domain", "objects", "init", "goal"))
    named = parts.value("domain", "")
    name = named.text.lstrip("'") if isinstance(named, Word) else ""
    domains = [domain for domain in design.domains if fold(domain.name) == fold(name)] or design.domains[:1]
    domain = domains[-1] if domains else None
    keywords = [keyword for keyword, _ in parts.found.values()]
    pddl = not any(keywords) and (domain.pddl if domain else bool(keywords) or design.pddl)
    objects = parts.typed_list("objects", "(:objects {})")
    problem = ProblemDesign(form, word, pddl, parts.others, domain=domain, domain_name=name, objects=objects)
    start = parts.bracketed("init", "(:init {})" if pddl else ":inits ({})")
    if isinstance(start, Form) and len(start.items) == 2 and head(start) == "init" and not words(start.items[1]):
        inner = start.items[1]
        start = inner if isinstance(inner, Form) and head(inner) in ("and", "") else start
    facts = fill(Lane("Initial facts", "fact", Slot(start, is_list=True), problem))
    doubts = [
        i for i in facts.items if isinstance(i, Group) or (isinstance(i, Literal) and i.statement.mode == "unknown")
    ]
    goal = fill(Lane("Goal", "condition", Slot(parts.value("goal", "(:goal {})" if pddl else ":goal {}")), problem))
    problem.roots = [facts, split_off(facts, "Uncertain initial conditions", "uncertainty", list(doubts)), goal]
    if domain is not None:
        domain.problems.append(problem)
    return problem


def _note_use(domain: DomainDesign, literal: Literal) -> None:
    name, terms, _ = literal.statement
    if name != EQUALS and fold(name) not in domain.predicates:
        names: list[str] = []
        for index, term in enumerate(terms):
            names.append(fresh(term if term.startswith("?") else f"?{'xyz'[index % 3]}", names))
        domain.predicates[fold(name)] = Predicate(words(literal.atom)[0], tuple((n, (OBJECT,)) for n in names))
