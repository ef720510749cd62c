"""Plans written out, so that these tests do not depend on what an engine finds."""

from dataclasses import replace

from planner.plan.plan import Link, OpenCondition, Plan, Rule, Step, StepEffect, UnsafeLink

AWKWARD = ("<b>a&b</b>", "a\\l", '"q"', "\\N&amp;", "</script>$x", "é漢%41", "a\\")


def _decision(name, source, tests, **more):
    rules = tuple(Rule(tested, branch, {source: (branch,)}) for branch, tested in tests.items())
    return Step(name, "decision", source=source, rules=rules, **more)


def _only(toss, tip=None):
    yes = {"toss": (toss,)} | ({"tip": (tip,)} if tip else {})
    no = {source: tuple(o for o in SOURCES[source] if o not in kept) for source, kept in yes.items()}
    return {"when": ({"4": tip} if tip else {"2": toss},), "yes": yes, "no": no}


SOURCES = {"toss": ("h", "t", "e"), "tip": ("h", "t")}
_SEES = (StepEffect(("(know-if (heads-up))",)), StepEffect(("(heads-up)",), ("(unknown toss h)",)))

COIN = Plan(
    "solved",
    (
        Step("0", "start", effects=(StepEffect(("(holding-coin)",)),)),
        Step("1", "action", ("toss-coin",), sources=("toss",), effects=_SEES),
        _decision("2", "toss", {"h": ("(flat)", "(heads-up)"), "t": ("(flat)", "(tails-up)"), "e": ("(on-edge)",)}),
        Step("3", "action", ("tip-coin",), sources=("tip",), effects=_SEES[:1], **_only("e")),
        _decision("4", "tip", {"h": ("(heads-up)",), "t": ("(tails-up)",)}, **_only("e")),
        Step("5", "action", ("turn-over",), **_only("t")),
        Step("6", "action", ("turn-over",), **_only("e", "t")),
        Step("7", "goal", **_only("h")),
        Step("8", "goal", **_only("t")),
        Step("9", "goal", **_only("e", "h")),
        Step("10", "goal", **_only("e", "t")),
    ),
    tuple(tuple(pair.split("<")) for pair in "0<1 1<2 2<3 3<4 2<5 4<6 2<7 5<8 4<9 6<10 1<5".split()),  # noqa: SIM905
    (
        Link("0", "1", "(holding-coin)"),
        Link("1", "2", "(know-if (heads-up))"),
        Link("1", "2", "(know-if (on-edge))"),
        Link("1", "3", "(on-edge)", no={"toss": ("h", "t")}),
        Link("3", "4", "(know-if (heads-up))"),
        Link("1", "5", "(tails-up)"),
        Link("3", "6", "(tails-up)"),
        Link("1", "7", "(heads-up)"),
        Link("5", "8", "(heads-up)"),
        Link("3", "9", "(heads-up)"),
        Link("6", "10", "(heads-up)"),
        Link("0", "6", "(has-hands)"),
    ),
    sources=SOURCES,
    problem="coin",
)
"""Appendix A.6, with one more link from the start."""

SEED = Plan(
    "incomplete",
    (Step("0", "start"), Step("1", "goal"), Step("2", "action", ("dunk", "?p"))),
    (("0", "2"), ("2", "1")),
    (Link("2", "1", "(disarmed)"), Link("0", "2", "(not (clogged))")),
    (OpenCondition("2", "(at ?p toilet)"), OpenCondition("1", "(tidy)"), OpenCondition("2", "(package ?p)")),
)

GROWN = replace(
    SEED,
    steps=(*SEED.steps[:2], Step("2", "action", ("dunk", "p1")), Step("3", "action", ("flush", "toilet"))),
    order=(*SEED.order, ("0", "3"), ("3", "1")),
    links=(Link("3", "1", "(tidy)"), *SEED.links),
    open_conditions=(OpenCondition("2", "(at p1 toilet)"), OpenCondition("2", "(package p1)")),
    unsafe_links=(UnsafeLink(2, "3"),),
)


def _yes_no(name, fact, **more):
    rules = (Rule((fact,), "held", share=0.8), Rule((f"(not {fact})",), "slipped", share=0.2))
    return Step(name, "decision", rules=rules, **more)


_HELD, _SLIPPED = ({"4": "held"},), ({"4": "slipped"},)

RETRY = Plan(
    "solved",
    (
        Step("0", "start"),
        Step("1", "action", ("approach", "cup"), chance=1, cost_to_come=5.75, duration=2.5),
        Step("2", "action", ("grasp", "cup")),
        Step("3", "action", ("look",), derived={"(in-sight cup)": ("(lit)", "(near cup)")}),
        _yes_no("4", "(holding cup)"),
        Step("5", "action", ("lift", "cup"), _HELD),
        Step("6", "action", ("leave",), _HELD),
        Step("7", "goal", when=_HELD),
        Step("8", "action", ("open-hand",), _SLIPPED, chance=0.2),
        Step("9", "again", when=_SLIPPED, back_to="2"),
    ),
    tuple(tuple(pair.split("<")) for pair in "0<1 1<2 2<3 3<4 4<5 5<6 6<7 4<8 8<9".split()),  # noqa: SIM905
    (
        Link("1", "2", "(near cup)"),
        Link("3", "4", "(know-if (holding cup))"),
        Link("2", "5", "(holding cup)"),
        Link("5", "7", "(lifted cup)"),
        Link("6", "7", "(away)"),
        Link("8", "2", "(hand-open)", carried=True),
    ),
    problem="retry",
    figures={"chance": 1, "mean_cost": 5.75},
)


def awkward(name):
    """Every piece of text in it is `name`, or begins so."""
    act, decide = f"{name}1", f"{name}2"
    return Plan(
        "incomplete",
        (
            Step("0", "start"),
            Step(act, "action", (name, name), sources=(name,), effects=(StepEffect((name,), (name,)),)),
            _decision(decide, name, {name: (name,), "other": ()}),
            Step("3", "goal", when=({decide: name},), yes={name: (name,)}, bindings={name: name}),
            Step("4", "failure", when=({decide: "other"},)),
        ),
        (("0", act), (act, decide), (decide, "3"), (decide, "4")),
        (Link(act, decide, name), Link(act, "3", name)),
        (OpenCondition(act, name),),
        (UnsafeLink(1, decide),),
        {name: (name, "other")},
        name,
        name,
    )


def tree(depth):
    """Looks and decides `depth` times in each branch. All branches rejoin at one goal."""
    steps, order, leaves = [Step("0", "start")], [], []

    def grow(after, when, level):
        name = str(len(steps))
        steps.append(Step(name, "action", ("look" if level < depth else "finish", f"place-{name}"), when=when))
        order.append((after, name))
        if level == depth:
            leaves.append(name)
            return
        decision = str(len(steps))
        steps.append(_decision(decision, f"door-{level}", {"open": ("(open)",), "shut": ()}, when=when))
        order.append((name, decision))
        for branch in ("open", "shut"):
            grow(decision, ({decision: branch},), level + 1)

    grow("0", ({},), 0)
    return Plan("solved", (*steps, Step("end", "goal")), (*order, *((leaf, "end") for leaf in leaves)), ())
