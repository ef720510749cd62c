import pytest

from planner.errors import InputError
from planner.language.reporting import MOST_OF_A_SEVERITY
from tests.helpers import parse_task
from tests.planner.language.samples import CASSANDRA, PDDL, changed, fixed, reading_of

EFFECT = "(at ?van ?to)"
SECTION = "(:constants depot - place)"
FACT = "(road depot harbour)"
GOAL = "(at letter harbour)"


@pytest.mark.parametrize(
    ("text", "old", "new", "severity", "marked", "message"),
    [
        (PDDL, "(road ?from", "(raod ?from", "error", "raod", "undeclared predicate raod; did you mean road?"),
        (PDDL, GOAL, "(at letter harbor)", "error", "harbor", "undeclared object harbor; did you mean harbour?"),
        (PDDL, FACT, "(road depot harbor)", "error", "harbor", "did you mean harbour?"),
        (PDDL, FACT, "(road depot mill)", "warning", "mill", "undeclared object mill"),
        (PDDL, EFFECT, "(at ?van ?too)", "error", "?too", "unbound variable ?too; did you mean ?to?"),
        (PDDL, GOAL, "(at letter ?p)", "error", "?p", "unbound variable ?p"),
        (PDDL, EFFECT, "(at ?van)", "error", "at", "at takes 2, as in its declaration at line 5, but has 1"),
        (PDDL, EFFECT, "(at ?van ?van)", "warning", "?van", "type clash: ?van is of type van, but at expects place"),
        (PDDL, FACT, "(road depot letter)", "error", "letter", "type clash"),
        (PDDL, "(?c - parcel)", "(?c - parcle)", "warning", "parcle", "undeclared type parcle; did you mean parcel?"),
        (PDDL, "?from ?to - place)", "?from ?to ?to - place)", "error", "?to", "duplicate variable ?to"),
        (PDDL, "(:action", "(:action Drive :parameters (?a ?b ?c)) (:action", "error", "drive", "duplicate operator"),
        (PDDL, "(:action", "(:action drive) (:action", "warning", "drive", "duplicate operator"),
        (PDDL, "(road ?a ?b - place)", "(road ?a ?b - place) (road)", "error", "road", "duplicate predicate"),
        (PDDL, ":effect", ":precondition () :effect", "error", ":precondition", "duplicate key"),
        (PDDL, ":effect", ":efect", "error", ":efect", "did you mean :effect?"),
        (PDDL, "(forall", "(foral", "error", "foral", "did you mean forall?"),
        (PDDL, ":adl", ":adl :typng", "warning", ":typng", "did you mean :typing?"),
        (PDDL, "(define (problem", "(defin (problem", "error", "defin", "did you mean define?"),
        (PDDL, "(:domain post)", "(:domain mail)", "warning", "mail", "using post, the only one given"),
        (PDDL, f"(:goal {GOAL})", "", "error", "round", "has no goal"),
        (PDDL, FACT, f"{FACT} (not {FACT})", "error", "(not", "contradictory"),
        (PDDL, FACT, "(oneof)", "error", "(oneof", "contradictory"),
        (PDDL, FACT, f"(oneof {FACT})", "warning", "(oneof", "only one outcome"),
        (PDDL, EFFECT, f"(or {EFFECT})", "error", "(or", "cannot be an effect"),
        (PDDL, GOAL, f"(not (know-if {GOAL}))", "error", "(know-if", "cannot stand in a negation"),
        (PDDL, GOAL, f"(oneof {GOAL})", "error", "(oneof", "cannot stand here"),
        (PDDL, "(?van - van", "(?van- van", "warning", "?van-", "expected a space"),
        (CASSANDRA, "?side down", "?side up", "warning", "?side", "only one outcome"),
        (CASSANDRA, "(heads ?c)", "(heads ?d)", "warning", "?d", "becomes an extra parameter of toss"),
        (CASSANDRA, "(heads ?any)", "(haeds ?any)", "warning", "haeds", "did you mean heads?"),
        (CASSANDRA, "(holding penny)", "(holdnig penny)", "warning", "holdnig", "did you mean holding?"),
        (CASSANDRA, "?any", "peny", "warning", "peny", "did you mean penny?"),
        (CASSANDRA, "(holding penny)", "(holding)", "error", "holding", "as in its first use at line 4"),
        (CASSANDRA, "(holding ?c)", "(:unknown ?u a)", "error", "(:unknown", "only in the condition of an effect"),
    ],
)
def test_a_fault_is_named_at_its_place(text, old, new, severity, marked, message):
    faulty = changed(text, old, new)
    found = next(each for each in reading_of(faulty).diagnostics if message in each.message)
    assert (found.severity, faulty[found.position.start : found.position.end]) == (severity, marked)
    assert str(found).startswith(f"file1:{found.position.line}:{found.position.column}: {severity}: ")
    assert found.excerpt.endswith("^" * len(marked))


@pytest.mark.parametrize(
    ("old", "new", "feature"),
    [
        (SECTION, f"{SECTION} (:axiom a :context (p) :implies (q))", "axioms"),
        (SECTION, f"{SECTION} (:sensor s)", "sensor models"),
        (SECTION, f"{SECTION} (:fact (p ?x) (print ?x))", "facts computed by Lisp code"),
        (SECTION, f"{SECTION} (:safety (p))", "safety constraints"),
        (EFFECT, "(decrease (fuel ?van) 1)", "numeric fluents"),
        (EFFECT, "(increase fuel 1)", "numeric fluents"),
        (GOAL, "(> (total-cost) 1)", "numeric fluents"),
        (GOAL, f"(preference soon {GOAL})", "preferences"),
        (FACT, f"(at 10 {FACT})", "timed literals"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(old, new, feature):
    with pytest.raises(InputError, match=rf"^file1:\d+:\d+: error: {feature} are not supported"):
        reading_of(changed(PDDL, old, new)).problem()


@pytest.mark.parametrize(
    ("old", "new", "title"),
    [
        ("(road ?from", "(raod ?from", "Change to road"),
        (EFFECT, "(parked ?van ?to)", "Declare the predicate parked"),
        (EFFECT, "(at ?van ?elsewhere)", "Add the parameter ?elsewhere"),
        (GOAL, "(at letter mill)", "Declare the object mill"),
        ("Lorry - van", "Lorry - van rex - dog", "Declare the type dog"),
        ("(?van - van", "(?van -van", "Add the space"),
    ],
)
def test_a_fix_removes_its_diagnostic(old, new, title):
    faulty = changed(PDDL, old, new)
    (found,) = reading_of(faulty).diagnostics
    assert found.fixes[0].title == title
    assert not reading_of(fixed(faulty, found.fixes[0])).diagnostics


def test_every_error_is_reported_up_to_a_limit():
    faulty = changed(changed(PDDL, EFFECT, "(at ?v ?to) (at)"), GOAL, "(ta letter harbour)")
    assert [found.position.line for found in reading_of(faulty).diagnostics] == [11, 11, 18]
    flood = reading_of(changed(PDDL, FACT, "(wrong) " * 1000)).diagnostics
    assert len(flood) == MOST_OF_A_SEVERITY + 1
    assert "more errors" in flood[-1].message


def test_constraints_that_no_state_meets():
    other = "(road harbour depot)"
    with pytest.raises(InputError, match=r"17:\d+: error: .*contradictory"):
        parse_task(changed(PDDL, FACT, f"(oneof {FACT} {other}) (not {FACT}) (not {other})"))
