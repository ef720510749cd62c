"""What may be typed at a cursor."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from planner.authoring.analysis import Name
from planner.authoring.lines import enclosing, head_at, in_comment, partner
from planner.language.model import fold
from planner.language.vocabulary import ARITHMETIC, COMPARISONS, OPERATORS

_FIELD = re.compile(r"\$\{([^}]*)\}")
"""In a snippet, a place that Tab goes to, with its first text."""

_PREFIX = re.compile(r"\??[^\s();?']*$")
_VARIABLE = re.compile(r"\?[^\s();?]+")
_PDDL = re.compile(r"\(\s*:(action|durative-action|init|objects|types)\b", re.IGNORECASE)
_CASSANDRA = re.compile(r":(operator|inits)\b", re.IGNORECASE)
_NUMERIC = {*ARITHMETIC, *COMPARISONS, "increase", "decrease", "="}
_REQUIREMENTS = (
    ":strips :typing :adl :equality :negative-preconditions :disjunctive-preconditions :conditional-effects "
    ":quantified-preconditions :contingent :non-deterministic :probabilistic-effects :action-costs "
    ":durative-actions :derived-predicates"
)

# For each place: what follows an open bracket there, and (under "… key") what stands between its forms.
_CASSANDRA_SNIPPETS = {
    "top": {
        "define domain": "define (domain ${name})\n  ${}",
        "define problem": "define (problem ${name})\n  :domain ${domain}\n  :inits (${})\n  :goal (:and ${})",
    },
    "define": {
        ":operator": ":operator ${name}\n  :parameters (${})\n  :precondition (:and ${})\n  :effect (:and ${})",
        ":predicates": ":predicates ${}",
        ":functions": ":functions (${})",
        ":derived": ":derived (${name} ${?x}) (${})",
    },
    "define key": {":domain": ":domain ", ":inits": ":inits (${})", ":goal": ":goal (${})"},
    "operator key": {key: key + " (${})" for key in (":parameters", ":precondition", ":effect")}
    | {":cost": ":cost ${1}"},
    "when key": {":effect": ":effect (${})"},
    "formula": {
        **{word: word + " ${}" for word in (":and", ":or", ":eq", ":neq")},
        ":not": ":not (${})",
        ":imply": ":imply (${}) (${})",
        ":forall": ":forall (${?x}) (${})",
        ":exists": ":exists (${?x}) (${})",
        ":when": ":when (${}) :effect (${})",
        ":when :unknown": ":when (:unknown ${?source} ${outcome}) :effect (${})",
        ":unknown": ":unknown ${?source} ${outcome}",
        ":unknown with a chance": ":unknown ${?source} ${outcome} ${0.5}",
        "know-if": "know-if (${})",
    },
}
_PDDL_SNIPPETS = {
    "top": {
        "define domain": "define (domain ${name})\n  (:requirements :adl)\n  (:predicates ${})",
        "define problem": "define (problem ${name})\n  (:domain ${domain})\n  (:init ${})\n  (:goal (and ${}))",
    },
    "define": {
        ":action": ":action ${name}\n  :parameters (${})\n  :precondition (and ${})\n  :effect (and ${})",
        **{
            word: word + " ${}"
            for word in (":requirements", ":types", ":constants", ":predicates", ":domain", ":objects", ":init")
        },
        ":goal": ":goal (${})",
        ":functions": ":functions (total-cost) ${}",
        ":metric": ":metric minimize (total-cost)",
        ":derived": ":derived (${name} ${?x}) (${})",
        ":durative-action": ":durative-action ${name}\n  :parameters (${})\n  :duration (= ?duration ${1})\n"
        "  :condition (and (at start (${})))\n  :effect (and (at end (${})))",
    },
    "durative-action key": {key: key + " (${})" for key in (":parameters", ":duration", ":condition", ":effect")},
    "action key": {key: key + " (${})" for key in (":parameters", ":precondition", ":effect", ":observe")},
    "requirements key": {word: word for word in _REQUIREMENTS.split()},
    "formula": {
        **{word: word + " ${}" for word in ("and", "or", "oneof")},
        **{word: word + " (${})" for word in ("not", "unknown", "at start", "at end", "over all")},
        "probabilistic": "probabilistic ${0.5} (${})",
        "increase": "increase (total-cost) ${1}",
        **{word: word + " (${}) (${})" for word in ("when", "imply")},
        **{word: word + " (${?x} - ${object}) (${})" for word in ("forall", "exists")},
    },
}


class Completion(NamedTuple):
    label: str
    kind: str
    snippet: str
    detail: str = ""


def prefix_at(text: str, offset: int) -> str:
    found = _PREFIX.search(text, max(0, offset - 100), offset)
    return found[0].rpartition("\n")[2] if found else ""


def expand(snippet: str) -> tuple[str, list[tuple[int, int]]]:
    """A snippet's text, and the spans of its fields."""
    text, fields = "", []
    for index, piece in enumerate(_FIELD.split(snippet)):
        if index % 2:
            fields.append((len(text), len(text) + len(piece)))
        text += piece
    return text, fields


def completions(text: str, offset: int, names: Sequence[Name], *, pddl: bool, most: int = 50) -> list[Completion]:
    """Best first. Each takes the place of `prefix_at`. `pddl` is the dialect of a text that does not show its own."""
    if in_comment(text, offset):
        return []
    prefix = prefix_at(text, offset)
    typed = fold(prefix).lstrip(":")
    pddl = not _CASSANDRA.search(text, 0, 20_000) and (pddl or bool(_PDDL.search(text, 0, 20_000)))
    offered = _candidates(text, offset - len(prefix), offset, names, _PDDL_SNIPPETS if pddl else _CASSANDRA_SNIPPETS)
    fitting = {
        found.label: found
        for found in offered
        if typed in fold(found.label) and (found.kind == "keyword" or not prefix.startswith(":"))
    }

    def rank(found: Completion) -> tuple[bool, bool]:
        label = fold(found.label).lstrip(":")
        return label != typed, not label.startswith(typed)

    return sorted(fitting.values(), key=rank)[:most]


def _candidates(
    text: str, start: int, end: int, names: Sequence[Name], snippets: dict[str, dict[str, str]]
) -> Iterator[Completion]:
    def keywords(place: str) -> Iterator[Completion]:
        return (Completion(label, "keyword", snippet) for label, snippet in snippets.get(place, {}).items())

    def named(kind: str) -> Iterator[Completion]:
        return (Completion(name.name, kind, name.name, name.detail) for name in names if name.kind == kind)

    before = text[max(0, start - 40) : start].rstrip().lower()
    opens = before.endswith("(")
    brackets = enclosing(text, start)
    around = list(islice(brackets, 2))
    heads = [*(head_at(text, bracket) for bracket in around), "top", "top"]
    if text.startswith("?", start):
        yield from _variables(text, start, end)
    elif opens and heads[1] in ("top", "define") and not before.rstrip("( \n").endswith((":goal", ":inits")):
        yield from keywords(heads[1])
    elif opens:
        for name in names:
            if name.kind == ("function" if heads[1] in _NUMERIC else "predicate"):
                fields = "".join(f" ${{{variable}}}" for variable in _VARIABLE.findall(name.detail))
                yield Completion(name.name, name.kind, name.name + fields, name.detail)
        yield from keywords("formula")
    elif heads[0] == "top":
        yield from (found._replace(snippet=f"({found.snippet})") for found in keywords("top"))
    elif before.endswith((" -", "(either")):
        yield from named("type")
    elif before.rstrip(" '").endswith(":domain"):
        yield from named("domain")
    elif heads[0] in ("define", *OPERATORS, "when", "requirements"):
        if not before.endswith(tuple(f":{word}" for word in OPERATORS)):
            yield from keywords(f"{heads[0]} key")
    elif heads[0] == "unknown":
        yield from named("outcome" if not before.endswith("unknown") else "source")
    elif heads[0] not in ("domain", "problem", "objects", "constants", "types"):
        yield from _variables(text, start, end)
        yield from named("object")


def _variables(text: str, start: int, end: int) -> Iterator[Completion]:
    """The variables of the operator or goal around the cursor, from the text itself because it changes fastest."""
    scope = start
    for bracket in enclosing(text, start):
        scope = bracket
        if head_at(text, bracket) in (*OPERATORS, "derived", "goal", "predicates"):
            break
    stop = max(end, partner(text, scope) or end) if scope < start else end
    for found in _VARIABLE.finditer(text, scope, stop):
        if found.start() != start:
            yield Completion(found[0], "variable", found[0])
