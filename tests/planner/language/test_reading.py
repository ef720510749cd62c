import pytest

from planner import solve
from planner.errors import InputError
from planner.language.finding import find_domain
from planner.language.model import And, Atom, EffectKind, Exists, Forall, Not, Or, Source, Unknown, Variable
from tests.helpers import ROOT, parse_task
from tests.planner.language.samples import CASSANDRA, PDDL, changed, problem_of, reading_of

LISP = """\
" A notice, with a ( in it. "
(in-package "UCPOP")
(defun helper (x) (if (eql x #\\() #'car `(,x)))
#| (define (domain hidden)) |#
(define (domain blocks)
  (:operator lift
    :parameters ((block ?x) (on ?x ?under))
    :precondition (and (not (exists (on ?other ?x))) (forall (chained ?x ?post) (loose ?post)))
    :effect (and (held ?x) (:side (not (on ?x ?under))))))
(define (domain spoilt) (:axiom a :context (p) :implies (q)))
(define (problem good) :domain 'blocks :inits ((block a) (on a table)) :goal (held a) :rank-fun #'rank3)
(define (problem bad) :domain 'spoilt :inits nil :goal (q))
"""


def with_effect(effect, init=""):
    return f"""(define (domain d) (:action act :parameters (?x) :effect {effect}))
               (define (problem p) (:domain d) (:objects a b) (:init {init}) (:goal (and)))"""


def test_the_cassandra_dialect():
    problem = problem_of(CASSANDRA)
    (toss,) = problem.domain.operators
    assert toss.precondition == And((Atom("coin", ("?c",)), Atom("holding", ("?c",))))
    assert toss.sources == (Source("side", ("up", "down")),)
    assert toss.effects[1].condition == Unknown("side", "up")
    assert problem.goal == Exists((Variable("?any"),), Atom("heads", ("?any",)))
    assert list(problem.objects) == ["penny"]
    assert not problem.fully_observable


def test_a_lisp_file_is_spoilt_only_where_it_is_not_supported():
    reading = reading_of(LISP)
    assert {found.severity for found in reading.diagnostics_for("good")} == {"note"}
    (lift,) = reading.problem("GOOD").domain.operators
    assert [parameter.name for parameter in lift.parameters] == ["?x", "?under"]
    assert lift.precondition.parts[2:] == (
        Not(Exists((Variable("?other"),), Atom("on", ("?other", "?x")))),
        Forall((Variable("?post"),), Or((Not(Atom("chained", ("?x", "?post"))), Atom("loose", ("?post",))))),
    )
    assert [effect.kind for effect in lift.effects] == [EffectKind.ADD, EffectKind.DELETE]
    for name, message in [("bad", "axioms"), (None, "choose one with --problem: good, bad"), ("god", "mean good")]:
        with pytest.raises(InputError, match=message):
            reading.problem(name)


def test_a_domain_in_the_style_of_early_ucpop():
    text = """(defun lamps () "About lamps." (reset-domain) (define (operator light) :parameters (?l) :effect (lit ?l)))
              (define (problem p) :domain #'lamps :goal (lit desk))"""
    assert list(map(str, parse_task(text).actions)) == ["(light desk)"]
    with pytest.raises(InputError, match="domain lamps is not in the files"):
        parse_task(changed(text, "(reset-domain)", "(other-domain)"))


def test_a_task_may_be_spread_over_files_in_any_order():
    domain, problem = PDDL.split("(define (problem")
    assert problem_of("(define (problem" + problem, domain) == problem_of(PDDL)
    with pytest.raises(InputError, match="no problem"):
        problem_of(domain)
    with pytest.raises(InputError, match="domain post is not in the files given"):
        problem_of("(define (problem" + problem)
    with pytest.raises(InputError, match="duplicate domain post"):
        problem_of(domain, domain, "(define (problem" + problem)


def test_a_problem_takes_the_domain_in_its_own_file():
    other = PDDL.replace("round", "other").replace("drive", "ride")
    assert reading_of(PDDL, other).problem("round").domain.operators[0].name == "drive"


def test_oneof_outcomes_are_named_by_what_they_do():
    problem = problem_of(with_effect("(oneof (and (done) (lit)) (and (done) (not (lit))) (and (done) (oneof (p) ())))"))
    assert problem.fully_observable
    assert [source.outcomes for source in problem.domain.operators[0].sources] == [
        ("p", "nothing"),
        ("lit", "not-lit", "p"),
    ]


def test_a_oneof_under_forall_is_a_source_for_each_object():
    assert len(parse_task(with_effect("(forall (?y) (oneof (p ?y) (q ?y)))")).actions[0].sources) == 2


@pytest.mark.parametrize(
    "text", [with_effect("(oneof (p) (q)) :observe (p)"), with_effect("(oneof (p) (q))", "(unknown (p))")]
)
def test_sensing_or_an_uncertain_start_means_partial_observability(text):
    assert not problem_of(text).fully_observable


def test_a_variable_that_hides_another_is_kept_apart():
    (effect,) = problem_of(with_effect("(when (p ?x) (forall (?x) (q ?x)))")).domain.operators[0].effects
    assert effect.condition.arguments == ("?x",)
    assert effect.atom.arguments == (effect.variables[0].name,) != ("?x",)


def test_initial_constraints():
    problem = problem_of(
        with_effect("()", "(and (unknown (u)) (oneof (p a) (p b)) (or (not (p a)) (q)) (not (u)) (not (r)))")
    )
    assert list(map(str, problem.unknown)) == ["(u)", "(p a)", "(p b)", "(q)"]
    assert [(each.exactly_one, [value for _, value in each.literals]) for each in problem.constraints] == [
        (True, [True, True]),
        (False, [False, True]),
        (False, [False]),
    ]


def test_a_declared_predicate_may_have_the_name_of_a_word_of_the_language():
    for name in ("assign", "eq", "unknown"):
        assert problem_of(PDDL.replace("road", name)).facts[-1] == Atom(name, ("depot", "harbour"))


def test_the_problem_may_declare_a_constant_that_the_domain_only_mentions():
    text = changed(changed(PDDL, "(:constants depot - place)", ""), "harbour - place", "harbour depot - place")
    assert not reading_of(text).diagnostics
    assert problem_of(text).objects["depot"] == ("place",)


def test_symbols_follow_scopes():
    reading = reading_of(PDDL)
    van = reading.symbol_at("file1", PDDL.index("?van ?to") + 2)
    assert (van.kind, van.detail, van.defines) == ("variable", "?van - van", False)
    assert reading.definition(van).position.start == PDDL.index("?van")
    assert len(reading.occurrences(van)) == PDDL.count("?van")
    lorry = reading.symbol_at("file1", PDDL.index("lorry"))
    assert [PDDL[use.position.start : use.position.end] for use in reading.occurrences(lorry)] == [
        "Lorry",
        *["lorry"] * 2,
    ]
    assert reading.symbol_at("file1", PDDL.index("(road depot") + 1).detail == "(road ?a - place ?b - place)"
    assert reading.symbol_at("file1", PDDL.index(":init")) is None
    assert set(reading.definitions) == {symbol for symbol in reading.symbols if symbol.defines}


@pytest.mark.parametrize(
    ("files", "found"),
    [
        ({"set/other.pddl": "else", "set/x.cas": "POST"}, "set/x.cas"),
        ({"domain.pddl": "post", "set/other.pddl": "else"}, "domain.pddl"),
        ({"set/d_1.pddl": "post", "set/d_12.pddl": "post", "set/d_2.pddl": "post"}, "set/d_12.pddl"),
        ({"set/domain.pddl": "misnamed"}, "set/domain.pddl"),
        ({"set/a.pddl": "one", "set/b.pddl": "two"}, None),
    ],
)
def test_finding_a_domain(tmp_path, files, found):
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / "data.pddl").write_bytes(bytes(range(256)))
    for name, domain in files.items():
        (tmp_path / name).write_text(f"; (define (domain post))\n(define (domain {domain}))")
    assert find_domain(tmp_path / "set" / "p_12.pddl", "post") == (found and tmp_path / found)


def test_the_example_in_the_manual_is_solved():
    text = (ROOT / "docs" / "language.md").read_text("utf-8").split("```lisp")[1].split("```")[0]
    assert not reading_of(text).diagnostics
    assert solve(parse_task(text)).plans[0].count("decision") == 1


def test_a_declared_predicate_without_arguments_may_stand_bare():
    text = """(define (domain d) (:predicates (dead) (awake)) (:action a :precondition {1} :effect (and {0})))
        (define (problem p) (:domain d) (:init (awake)) (:goal {0}))"""
    assert problem_of(text.format("dead", "awake")) == problem_of(text.format("(dead)", "(awake)"))
