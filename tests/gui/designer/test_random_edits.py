"""Random visual edits leave the rest of the text byte for byte, and undo restores all of it."""

import re
from contextlib import suppress
from random import Random

import pytest

from cassandra_gui.documents.document import Document, new_text
from planner.authoring.design.model import Gap
from planner.authoring.edits import Refused
from planner.language.decoding import SourceText
from planner.language.syntax import parse
from tests.planner.authoring.gestures import design_of, gesture, untidy


def rest_of(text, concerns):
    """The pieces of a text outside some nodes and the white space beside them, which must come through in order."""
    spans = []
    for node in concerns:
        start, end = (node.after.end, node.after.end) if isinstance(node, Gap) else (node.start, node.end)
        if not isinstance(node, Gap):
            start = len(text[:start].rstrip())
        spans.append((start, re.compile(r"\s*(;.*)?\s*" if isinstance(node, Gap) else r"\s*").match(text, end).end()))
    pieces, done = [], 0
    for start, end in sorted(spans):
        pieces.append(text[done:start])
        done = max(done, end)
    return [*pieces, text[done:]]


def comes_through(pieces, text):
    done = 0
    for piece in pieces:
        done = text.index(piece, done) + len(piece)
    return text.startswith(pieces[0]) and text.endswith(pieces[-1])


def comments(text, outside=()):
    kept = [c for c in parse(SourceText("", text)).comments if not any(_holds(node, c) for node in outside)]
    return {text[comment.start : comment.end].rstrip() for comment in kept}


def _holds(node, comment):
    return not isinstance(node, Gap) and node.start < comment.start < node.end


@pytest.mark.parametrize("seed", range(60))
def test_edits_touch_only_what_they_concern_and_undo_restores_everything(seed):
    random = Random(seed)
    history = [untidy(random)]
    document = Document("text", new_text(history[0]))
    for _ in range(16):
        before, made = document.text, None
        with suppress(Refused, IndexError):
            made = gesture(random, design_of(before))
        if made is None:
            continue
        document.apply(made.edits)
        after = document.text
        assert comes_through(rest_of(before, made.concerns), after)
        assert comments(before, made.removes) <= comments(after) <= comments(before)
        assert design_of(after).domains[0].pddl == design_of(before).domains[0].pddl
        history += [after] * (after != before)
    assert len(history) > 2
    for expected in reversed(history[:-1]):
        document.contents.undo()
        assert document.text == expected
    assert not document.contents.isUndoAvailable()
