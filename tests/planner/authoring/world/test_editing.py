import random
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest

from planner.authoring.edits import Refused, apply
from planner.authoring.world import editing, patterns, ticks
from planner.authoring.world.choices import Choices
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import ways_for
from planner.authoring.world.reading import world_of
from planner.diagram.world.artist import WorldArtist
from planner.language.decoding import SourceText
from planner.language.reading import read
from tests.helpers import EXAMPLES
from tests.random_tasks import random_task


def commented(text, chance):
    """With a numbered comment after some of the brackets."""
    plain = "\n".join(line.partition(";")[0] for line in text.splitlines())
    return "".join(
        f"){f' ; note {n}.{chr(10)}' * (chance.random() < 0.3)}{part}" for n, part in enumerate(plain.split(")"))
    )[1:]


def gesture(draft, world, choices, chance):
    """Returns what must be so afterwards."""
    things = chance.sample(list(world.things), min(len(world.things), 3))
    every = [(name, *rest) for name, arity in world.arities.items() for rest in product(things, repeat=arity)]
    fitting = [fact for fact in every if choices.fits(fact)]
    facts = chance.sample(fitting, min(len(fitting), chance.randint(1, 3)))
    kind = chance.choice([*world.things.values(), "object"])
    match chance.choice(["true", "false", "tick", "tick", "chances", "add", "delete", "pattern", "move", "note"]):
        case "true" if facts:
            editing.make_true(draft, facts)
            return lambda after: set(facts) <= set(after.true)
        case "false" if facts:
            editing.make_false(draft, facts)
            return lambda after: set(facts).isdisjoint([*after.true, *after.unknown])
        case "tick" if facts:
            ticks.toggle(draft, world, facts, chance.choice([ticks.TRUE, ticks.UNKNOWN, ticks.GOAL, ticks.ONE_OF]))
        case "chances" if facts:
            editing.make_one_of(draft, facts, [Fraction(1, len(facts))] * len(facts))
            return lambda after: set(facts) <= set(after.unknown)
        case "add":
            editing.add_things(draft, [(f"new{chance.randrange(999)}", kind)], complex(5, 8))
        case "delete" if things:
            editing.delete_things(draft, things[:1])
            return lambda after: not any(things[0] in fact[1:] for fact in after.facts())
        case "pattern":
            pattern = patterns.pattern_in(chance.choice(["line 3", "ring 3", "grid 2 x 2"]), world.things)
            patterns.add_pattern(draft, pattern, kind, f"joins-{kind}")
            return lambda after: set(pattern.places) <= set(after.things)
        case "move" if facts and world.true:
            editing.replace_fact(draft, chance.choice(world.true), facts[0])
        case "note" if things:
            name = chance.choice(list(world.arities))
            draft.note({things[0]: complex(30, -40)}, {name: chance.choice(ways_for(world.arities[name]))})
    return lambda after: True


def play(text, seed, rounds=12):
    chance, changes = random.Random(seed), 0
    text = commented(text, chance)
    notes = [line.partition(";")[2] for line in text.splitlines() if ";" in line]
    holds = None
    for _ in range(rounds):
        sources = [SourceText("world", text)]
        reading = read(sources)
        assert [found for found in reading.diagnostics if found.severity == "error"] == [], text
        assert all(f";{note}" in text for note in notes), text
        entry = reading.problems[0]
        world = world_of(entry)
        assert holds is None or holds(world), text
        WorldArtist(world).draw(None)
        draft, holds = Draft(sources, world.name), None
        with suppress(Refused):
            promise = gesture(draft, world, Choices(world, entry.problem), chance)
            before, text, holds = text, apply(text, draft.edits()), promise
            changes += text != before
    return changes


@pytest.mark.parametrize("name", ["bomb.cas", "service-robot.cas", "network-recovery.pddl", "package-two-cars.cas"])
def test_random_gestures_on_an_example_lose_no_comment_and_leave_text_that_reads(name):
    assert sum(play((EXAMPLES / name).read_text(), seed) for seed in range(3)) > 12


@pytest.mark.parametrize("kind", ["cassandra", "contingent", "visible"])
def test_random_gestures_on_a_random_task_do_so_too(kind):
    assert sum(play(random_task(seed, kind=kind, lifted=True), seed) for seed in range(4)) > 15


def test_the_first_format_of_a_world_s_notes_still_reads():
    text = """(define (domain d) (:predicates (adj ?a ?b)))
    (define (problem p) (:domain d) (:objects hall kitchen) (:init (adj hall kitchen)) (:goal (and))
      ; world 1: place hall 0 0 kitchen 120 -40
      ; world 1: draw adj off
    )"""
    world = world_of(read([SourceText("world", text)]).problems[0])
    assert (world.places, world.ways) == ({"hall": 0j, "kitchen": 120 - 40j}, {"adj": "off"})
