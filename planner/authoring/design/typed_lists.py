"""Reads and edits lists of names with types: `a b - type c` in PDDL, `(type a) c` in Cassandra."""

from collections.abc import Sequence
from itertools import groupby

from planner.authoring.design import spans
from planner.authoring.design.model import Entry, Gap, TypedList, words
from planner.authoring.edits import Edit
from planner.language.model import OBJECT, fold
from planner.language.syntax import Node, Word


def read_entries(nodes: Sequence[Node]) -> list[Entry]:
    entries: list[Entry] = []
    waiting: list[Entry] = []
    dash: Word | None = None
    for node in nodes:
        glued = isinstance(node, Word) and node.text.startswith("-") and node.text != "-"
        if dash is not None or glued:
            types = (node.text.removeprefix("-"),) if isinstance(node, Word) else tuple(w.text for w in words(node)[1:])
            for entry in waiting:
                entry.types, entry.kind, entry.dash = types or (OBJECT,), node, dash
            waiting, dash = [], None
        elif isinstance(node, Word) and node.text == "-":
            dash = node
        elif isinstance(node, Word):
            entries.append(Entry(node))
            waiting.append(entries[-1])
        elif len(pair := words(node)) == 2:
            entries.append(Entry(pair[1], (pair[0].text,), pair[0], typed_form=node))
    return entries


def spelt(types: tuple[str, ...]) -> str:
    return types[0] if len(types) == 1 else f"(either {' '.join(types)})"


def written(news: Sequence[tuple[str, str]], pddl: bool) -> str:
    """Names, each with its type, as a list writes them."""
    if not pddl:
        return " ".join(name if _untyped(kind) else f"({kind} {name})" for name, kind in news)
    runs = [(" ".join(name for name, _ in run), kind) for kind, run in groupby(news, key=lambda new: new[1])]
    return " ".join(f"{names} - {kind}" for names, kind in runs).removesuffix(f" - {OBJECT}")


def add(text: str, listed: TypedList, news: Sequence[tuple[str, str]], pddl: bool) -> list[Edit]:
    if not news:
        return []
    if isinstance(listed.place, Gap):
        return [spans.fill_gap(text, listed.place, written(news, pddl))]
    last = listed.entries[-1] if listed.entries and pddl else None
    if last is not None and all((kind,) == last.types for _, kind in news):
        return [_after(last.word, " ".join(name for name, _ in news))]
    edits = [spans.append(text, listed.place, written(news, pddl))]
    # Names without a type would take that of the new ones.
    return [_after(last.word, f"- {OBJECT}"), *edits] if last is not None and last.kind is None else edits


def remove(text: str, listed: TypedList, entry: Entry) -> list[Edit]:
    node = entry.typed_form or entry.word
    if entry.typed_form or entry.kind is None or len(_run(listed, entry)) > 1:
        return [spans.cut(text, node.start, node.end)]
    return [spans.cut(text, node.start, entry.kind.end)]


def retype(listed: TypedList, entry: Entry, kind: str, pddl: bool) -> list[Edit]:
    if entry.types == (kind,):
        return []
    if not pddl:
        node = entry.typed_form or entry.word
        return [Edit(node.start, node.end, written([(entry.name, kind)], pddl))]
    run = _run(listed, entry)
    index, edits = run.index(entry), []
    if index:
        edits.append(_after(run[index - 1].word, f"- {spelt(entry.types)}"))
    if entry is run[-1] and entry.kind is not None:
        return [*edits, Edit(entry.kind.start, entry.kind.end, kind if entry.dash else f"- {kind}")]
    return [*edits, _after(entry.word, f"- {kind}")]


def _run(listed: TypedList, entry: Entry) -> list[Entry]:
    """The entries that share one mention of a type."""
    return [other for other in listed.entries if other.kind is entry.kind]


def _after(word: Word, new: str) -> Edit:
    return Edit(word.end, word.end, f" {new}")


def _untyped(kind: str) -> bool:
    return fold(kind) == OBJECT
