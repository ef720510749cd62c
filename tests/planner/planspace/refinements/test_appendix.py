"""The 1996 algorithm's plans, held against Appendix A of the paper."""

import pytest

from tests.helpers import example
from tests.planner.planspace.driving import actions, raw_plans, rules, searched, sizes, solved, step


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("bomb", (6, 1, 2)),
        ("package", (3, 1, 2)),
        ("package-two-cars", (6, 2, 4)),
        ("coin-flat", (3, 1, 3)),
        ("coin-heads", (4, 2, 4)),
        ("door-stiff", (5, 1, 2)),
        ("two-lights", (5, 1, 3)),
        ("soda-faulty", (4, 1, 2)),
        ("soda", (5, 0, 1)),
        ("find-out", (3, 0, 1)),
    ],
)
def test_sizes(name, expected):
    assert sizes(solved(name, classic=True)) == expected
    assert sizes(solved(name, classic=True, ranking="paper", flaw_order="paper"))[1:] == expected[1:]


def links_into(plan, consumer):
    titles = {step.id: step.title for step in plan.steps}
    return {link.condition: (titles[link.producer], link.no) for link in plan.links if link.consumer == consumer.id}


def goal_labels(plan):
    return sorted(sorted(step.yes.items()) for step in plan.steps if step.kind == "goal")


def among_alternatives(name, wanted):
    return next(plan for plan in searched(example(name), classic=True, plans=20).plans if actions(plan) == wanted)


def test_a1_getting_to_evanston():
    plan = among_alternatives(
        "evanston",
        ["check-traffic-on-western", "go-to-western-at-belmont", "take-ashland", "take-belmont", "take-western"],
    )
    good, bad = {"traffic": ("good",)}, {"traffic": ("bad",)}
    assert rules(step(plan, "decide traffic")) == {"good": {"(not (traffic-bad))"}, "bad": set()}
    for title, yes, no in [("take-western", good, bad), ("take-belmont", bad, good), ("take-ashland", bad, good)]:
        assert (step(plan, title).yes, step(plan, title).no) == (yes, no)
    assert links_into(plan, step(plan, "take-western"))["(not (traffic-bad))"] == ("start", bad)
    assert step(plan, "check-traffic-on-western").when == ({},)


def test_a2_disarming_a_bomb():
    plan = solved("bomb", classic=True)
    decision = step(plan, "decide bomb-place")
    assert rules(decision) == {"o1": {"(contains package-1 bomb)"}, "o2": {"(contains package-2 bomb)"}}
    for n in (1, 2):
        assert links_into(plan, decision)[f"(know-if (contains package-{n} bomb))"] == (f"x-ray package-{n}", {})
        for title in (f"move rug toilet package-{n}", f"dunk package-{n}"):
            assert (step(plan, title).yes, step(plan, title).no) == ({"bomb-place": (f"o{n}",)}, {})
            assert step(plan, title).when == ({decision.id: f"o{n}"},)
        other = {"bomb-place": (f"o{3 - n}",)}
        dunk = step(plan, f"dunk package-{n}")
        assert links_into(plan, dunk)[f"(contains package-{n} bomb)"] == ("start", other)
        assert [(effect.postconditions, effect.no) for effect in dunk.effects] == [
            ((f"(wet package-{n})",), {}),
            (("(disarmed bomb)",), other),
        ]


def test_a3_fetching_a_package():
    plan = solved("package", classic=True)
    assert rules(step(plan, "decide place")) == {"a": {"(package-at location-1)"}, "b": {"(package-at location-2)"}}
    assert step(plan, "drive car-1 location-2").yes == {"place": ("b",)}
    assert step(plan, "drive car-1 location-2").bindings == {"?car": "car-1", "?to": "location-2"}


def test_a4_fetching_another_package():
    plan = solved("package-two-cars", classic=True)
    assert rules(step(plan, "decide car")) == {"c1": {"(available car-1)"}, "c2": {"(available car-2)"}}
    drive = step(plan, "drive car-2 location-1")
    assert drive.yes == {"place": ("a",), "car": ("c2",)}
    assert drive.no["car"] == ("c1",)
    assert goal_labels(plan) == [[("car", (car,)), ("place", (place,))] for car in ("c1", "c2") for place in "ab"]


def test_a5_tossing_a_coin():
    plan = solved("coin-flat", classic=True)
    assert rules(step(plan, "decide u")) == {"h": {"(flat-coin)"}, "t": {"(flat-coin)"}, "e": {"(on-edge)"}}
    assert (step(plan, "tip-coin").yes, step(plan, "tip-coin").no) == ({"u": ("e",)}, {"u": ("h", "t")})
    assert (step(plan, "toss-coin").id, step(plan, "inspect-coin").id) in plan.order


def test_a6_tossing_another_coin():
    plan = solved("coin-heads", classic=True)
    toss, tip = step(plan, "decide toss"), step(plan, "decide tip")
    assert rules(toss) == {"h": {"(flat-coin)", "(heads-up)"}, "t": {"(flat-coin)", "(tails-up)"}, "e": {"(on-edge)"}}
    assert rules(tip) == {"h": {"(heads-up)"}, "t": {"(tails-up)"}}
    assert {producer for producer, _ in links_into(plan, toss).values()} == {"toss-coin"}
    assert (tip.yes, tip.no, tip.when) == ({"toss": ("e",)}, {"toss": ("h", "t")}, ({toss.id: "e"},))
    assert [(turn.yes, turn.no) for turn in plan.steps if turn.title == "turn-over"] == [
        ({"toss": ("t",)}, {"toss": ("h", "e")}),
        ({"toss": ("e",), "tip": ("t",)}, {"toss": ("h", "t"), "tip": ("h",)}),
    ]


def test_a7_opening_a_door():
    plan = among_alternatives("door", ["kick", "look", "open-door", "open-door", "pick"])
    decision, pick = step(plan, "decide kick"), step(plan, "pick")
    assert rules(decision) == {"l": {"(not (locked))"}, "f": {"(lock-intact)"}}
    assert set(links_into(plan, decision)) == {"(know-if (locked))", "(know-if (lock-intact))"}
    assert (pick.yes, pick.no) == ({"kick": ("f",)}, {"kick": ("l",)})
    assert links_into(plan, pick) == {"(lock-intact)": ("start", {"kick": ("l",)})}


def test_a_negative_initial_condition_can_be_uncertain():
    assert rules(step(solved("two-lights", classic=True), "decide machine")) == {
        "faulty": {"(change-light)", "(stock-light)"},
        "no-change": {"(change-light)", "(not (stock-light))"},
        "sold-out": {"(stock-light)", "(not (change-light))"},
    }


@pytest.mark.parametrize("name", ["bomb-unseen", "bomb-dropped", "ski"])
def test_what_the_1996_algorithm_cannot_do(name):
    assert raw_plans(example(name), classic=True) == []
