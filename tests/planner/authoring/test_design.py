import re
from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from planner import parse_task
from planner.authoring.design import declaring, items, typed_lists, vocabulary
from planner.authoring.design.lanes import DEEPEST, modes, path
from planner.authoring.design.model import Raw, Statement
from planner.authoring.design.reading import Unreadable
from planner.authoring.edits import Refused, apply
from planner.language.decoding import SourceText
from planner.language.reading import read
from tests.planner.authoring.gestures import TEXTS, design_of, gesture, untidy

PDDL = "(define (domain d) (:types t u) (:predicates (p) (q) (r ?x - t))\n  (:action a {}))"
CASSANDRA = "(define (domain d)\n  (:operator a {}))"
Q = Statement("q")


def operator_of(text):
    return design_of(text).domains[0].operators[0]


def errors(text):
    return [found.message for found in read([SourceText("", text)]).diagnostics if found.severity == "error"]


def statements(owner):
    return Counter((path(literal.lane), literal.statement) for literal in owner.literals())


@pytest.mark.parametrize(
    ("frame", "before", "lane", "statement", "after"),
    [
        (PDDL, ":effect (p)", 1, Q, ":effect (and (p) (q))"),
        (PDDL, ":effect ()", 1, Q._replace(mode="false"), ":effect (and (not (q)))"),
        (PDDL, ":effect (and (p) ; why\n  )", 1, Q, ":effect (and (p) ; why\n                          (q)\n  )"),
        (PDDL, ":effect (p)", 0, Q, "\n    :precondition (q) :effect (p)"),
        (PDDL, ":observe (p)", 2, Q, ":observe (and (p) (q))"),
        (CASSANDRA, ":effect (p)", 2, Q, ":effect (:and (p) (know-if (q)))"),
        (CASSANDRA, ":precondition (:and)", 0, Statement("=", ("a", "b"), "false"), ":precondition (:and (:neq a b))"),
    ],
)
def test_a_literal_is_written_in_the_dialect_and_layout_that_is_there(frame, before, lane, statement, after):
    text = frame.format(before)
    edited = apply(text, items.add_literal(text, operator_of(text).roots[lane], statement))
    assert edited == frame.format(after).replace("a \n", "a\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (":effect (p)", ":effect (and)"),
        (":effect (and (p) (q))", ":effect (and (q))"),
        (":effect (and ; why\n (p))", ":effect (and ; why\n )"),
        (":effect (and\n (p) ; why\n (q))", ":effect (and\n ; why\n (q))"),
        (":effect () :observe (p)", ":effect ()"),
    ],
)
def test_deleting_leaves_sound_text_and_the_comments(before, after):
    text = PDDL.format(before)
    assert apply(text, items.delete(text, next(operator_of(text).literals()), True)) == PDDL.format(after)


@pytest.mark.parametrize(
    ("before", "index", "after"),
    [
        ("?a ?b ?c - t", 1, "?a - t ?b - u ?c - t"),
        ("?a ?b - t", 1, "?a - t ?b - u"),
        ("?a ?b", 1, "?a - object ?b - u"),
        ("?a -t", 0, "?a - u"),
        ("?a ?b - (either t u)", 0, "?a - u ?b - (either t u)"),
    ],
)
def test_retyping_one_name_keeps_the_types_of_the_others(before, index, after):
    text = PDDL.format(f":parameters ({before})")
    listed = operator_of(text).parameters
    assert apply(text, typed_lists.retype(listed, listed.entries[index], "u", True)) == PDDL.format(
        f":parameters ({after})"
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(:neq a ; why\n b)", "(:eq a ; why\n b)"),
        ("(NOT ; why\n (p ?loose))", " ; why\n (p ?loose)"),
        ("(p)", "(:not (p))"),
    ],
)
def test_negating_keeps_comments_and_declares_nothing(before, after):
    text = CASSANDRA.format(f":precondition {before}")
    assert apply(text, items.negate(text, next(operator_of(text).literals()))) == text.replace(before, after)


def test_what_is_nested_too_deep_to_draw_is_kept_as_text():
    operator = operator_of(PDDL.format(":precondition " + "(or " * 190 + "(p)" + ")" * 190))
    lanes = list(operator.roots[0].lanes())
    assert len(lanes) == DEEPEST + 1
    assert isinstance(lanes[-1].items[0], Raw)


def test_an_unknown_key_goes_with_its_value():
    text = PDDL.format(":vars (?x) :effect (p)")
    assert apply(text, items.delete(text, operator_of(text).others[0], True)) == PDDL.format(":effect (p)")


def test_a_new_parameter_does_not_lend_its_type_to_an_untyped_one():
    text = PDDL.format(":parameters (?a)")
    assert "(?a - object ?b - t)" in apply(text, declaring.add_parameters(text, operator_of(text), [("b", "t")]))


def test_what_was_of_a_deleted_type_is_of_the_type_above():
    text = "(define (domain d) (:types car van - vehicle) (:predicates (fast ?c - car)))"
    edited = apply(text, declaring.delete_type(text, design_of(text).domains[0], "car"))
    assert edited == "(define (domain d) (:types van - vehicle) (:predicates (fast ?c - vehicle)))"


def test_subtypes_fit_and_supertypes_do_not():
    text = "(define (domain d) (:types car - vehicle) (:action a :parameters (?c - car ?v - vehicle ?x)))"
    lane = operator_of(text).roots[0]
    assert (vocabulary.terms(lane, ["car"]), vocabulary.terms(lane, ["vehicle"])) == (["?c"], ["?c", "?v"])


def test_a_quantified_variable_cannot_be_dragged_out_of_its_scope():
    text = PDDL.format(":effect (forall (?x - t) (r ?x))")
    operator = operator_of(text)
    with pytest.raises(Refused, match="no meaning"):
        items.move(text, next(operator.literals()), operator.roots[0])


@pytest.mark.parametrize("text", TEXTS)
def test_the_first_declaration_lists_the_predicates_in_use_too(text):
    edited = apply(text, declaring.add_predicate(text, design_of(text).domains[0], "brand new", []))
    assert "(brand-new)" in edited
    assert len(parse_task(edited).actions) == len(parse_task(text).actions)


@pytest.mark.parametrize("text", TEXTS)
def test_every_shipped_construct_has_a_picture(text):
    assert not [i for s in design_of(text).sheets() for lane in s.lanes() for i in lane.items if isinstance(i, Raw)]


@pytest.mark.parametrize("seed", range(150))
def test_an_added_literal_is_in_its_lane_the_others_stay_and_the_reader_agrees(seed):
    random = Random(seed)
    text = untidy(random)
    domain = design_of(text).domains[0]
    number = random.randrange(len(domain.users()))
    owner = domain.users()[number]
    lane = random.choice([lane for lane in owner.lanes() if modes(lane)])
    terms = [entry.name for entry in lane.variables] + list(vocabulary.objects(owner)) + ["newcomer"]
    statement = Statement("fresh", tuple(random.choices(terms, k=random.randrange(3))), random.choice(modes(lane)))
    edited = apply(text, items.add_literal(text, lane, statement))
    shown_in = "Observes" if path(lane) == "Effects" and statement.mode == "known" else path(lane)
    after = design_of(edited).domains[0].users()[number]
    assert statements(after) == statements(owner) + Counter([(shown_in, statement)])
    assert errors(edited) == []


@pytest.mark.parametrize("seed", range(150))
def test_damaged_text_is_drawn_or_waited_for_and_gestures_keep_it_readable(seed):
    random = Random(seed)
    tokens = re.findall(r"\([^()]*\)|\s+|[^\s()]+|.", random.choice(TEXTS))
    for _ in range(6):
        place = random.choice([at for at, token in enumerate(tokens) if token not in "()"])
        tokens[place] = random.choice(["", " () ", " - ", " :effect ", " ?x ", " (()) ", f" {random.choice(tokens)} "])
    text = "".join(tokens)
    try:
        design = design_of(text)
    except Unreadable:
        assert errors(text)
        return
    for _ in range(10):
        with suppress(Refused, IndexError):
            text = apply(text, gesture(random, design).edits)
        design = design_of(text)
