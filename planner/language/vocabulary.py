"""The words of the languages, without their colons, and those that are refused."""

CONNECTIVES = frozenset({"and", "or", "not", "imply", "forall", "exists", "eq", "neq", "when"})
UNCERTAINTY = frozenset({"know-if", "oneof", "unknown", "probabilistic"})
COMPARISONS = frozenset({"<", ">", "<=", ">="})
ASSIGNMENTS = frozenset({"increase", "decrease", "assign", "scale-up", "scale-down"})
ARITHMETIC = frozenset({"+", "-", "*", "/"})
TALLIES = frozenset({"total-cost", "reward"})
"""The only functions that an effect may change."""

OPERATORS = ("action", "operator", "durative-action")
INSTANT_KEYS = ("parameters", "precondition", "effect", "observe", "cost", "vars")
DURATIVE_KEYS = ("parameters", "duration", "condition", "effect", "observe")
OPERATOR_KEYS = tuple(dict.fromkeys(INSTANT_KEYS + DURATIVE_KEYS))
DOMAIN_SECTIONS = ("requirements", "types", "constants", "predicates", "functions", *OPERATORS, "derived")
PROBLEM_SECTIONS = ("domain", "requirements", "objects", "init", "inits", "goal", "metric")

IGNORED_SECTIONS = {
    "hidden": "it names one true world, and the plan covers them all",
    "goal-reward": "the best plan is the likeliest to reach the goal, and then the cheapest",
    "length": "it is advice to another planner",
    "rank-fun": "it is advice to UCPOP's search",
    "flaw-fun": "it is advice to UCPOP's search",
    "search-fun": "it is advice to UCPOP's search",
}

REFUSED_SECTIONS = {
    "process": "continuous processes",
    "event": "exogenous events",
    "axiom": "axioms",
    "sensor": "sensor models",
    "sensing": "sensor models",
    "variable": "multi-valued variables",
    "observable": "sensor models",
    "fact": "facts computed by Lisp code",
    "safety": "safety constraints",
    "constraints": "trajectory constraints and preferences",
    "task": "hierarchical tasks",
    "method": "hierarchical tasks",
    "htn": "hierarchical tasks",
    "timeless": "timeless facts",
    "extends": "domains that extend others",
    "situation": "named situations",
    "domain-variables": "numeric fluents",
}

REFUSED_FORMS = {
    "preference": "preferences",
    "invariant": "invariants",
    **dict.fromkeys(ASSIGNMENTS | {"change", "fluent-test"}, "numeric fluents"),
}

REQUIREMENTS = frozenset(
    """strips typing negative-preconditions disjunctive-preconditions equality existential-preconditions
    universal-preconditions quantified-preconditions conditional-effects adl ucpop action-costs non-deterministic
    contingent partial-observability sensing fluents numeric-fluents object-fluents durative-actions
    duration-inequalities continuous-effects derived-predicates domain-axioms timed-initial-literals preferences
    constraints mdp probabilistic-effects rewards safety-constraints""".split()  # noqa: SIM905
)
