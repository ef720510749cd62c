from random import Random

import pytest

from planner.authoring.edits import Refused, apply, spacing_edits
from planner.authoring.formatter import WIDTH, format_text
from planner.language.decoding import SourceText
from planner.language.reading import read
from tests.planner.authoring.gestures import TEXTS, untidy


def meaning(text):
    return read([SourceText("", text)]).problem()


def comments(text):
    return [text[c.start : c.end].rstrip() for c in read([SourceText("", text)]).trees[0].comments]


@pytest.mark.parametrize("seed", range(40))
def test_only_white_space_changes_and_once_is_enough(seed):
    text = untidy(Random(seed))
    formatted = format_text(text)
    assert "".join(formatted.split()) == "".join(text.split())
    assert (meaning(formatted), comments(formatted)) == (meaning(text), comments(text))
    assert format_text(formatted) == formatted == apply(text, spacing_edits(text, formatted))


@pytest.mark.parametrize("text", TEXTS)
def test_tidy_text_stays_as_it_is(text):
    assert format_text(text) == text


def test_one_long_line_is_broken_up():
    text = "(define (domain d) (:action a :parameters () :effect (and " + "(some-fact) " * 20 + ")))"
    lines = format_text(text).splitlines()
    assert lines[:3] == ["(define (domain d)", "  (:action a", "    :parameters ()"]
    assert max(map(len, lines)) <= WIDTH


def test_a_syntax_error_is_refused():
    with pytest.raises(Refused, match="line 1"):
        format_text("(define (domain d)")
