"""Tasks that need loops, in any size."""

from itertools import pairwise


def task(actions, init, goal, objects=""):
    problem = f"(:domain d) (:objects {objects}) (:init {init}) (:goal {goal})"
    return f"(define (domain d) {actions}) (define (problem p) {problem})"


GRASP = task(
    """(:action grasp :precondition (not (holding)) :effect (oneof (holding) (and)))
       (:action look :observe (holding))
       (:action deliver :precondition (holding) :effect (delivered))""",
    "",
    "(delivered)",
)
FLAT_BATTERY = task(
    "(:action crank :effect (when (not (flat)) (oneof (running) (and))) :observe (running))",
    "(unknown (flat))",
    "(running)",
)
STICKY_KEYS = task(
    "(:action turn :parameters (?k) :effect (when (fits ?k) (oneof (open) (and))) :observe (open))",
    "(oneof (fits a) (fits b) (fits c))",
    "(open)",
    "a b c",
)
RIVER = task(
    """(:action walk :precondition (home) :effect (and (bank) (not (home))))
       (:action swim :precondition (and (bank) (alive)) :effect (oneof (across) (and) (not (alive))))""",
    "(home) (alive)",
    "(across)",
)


def tower(size):
    """Blocks that slip, to be stacked in another order. Moving two at once makes most of the actions."""
    blocks = [f"b{n}" for n in range(size)]
    wanted = blocks[1::2] + blocks[::2]

    def stacked(order):
        return " ".join([*(f"(on {a} {b})" for a, b in pairwise(order)), f"(down {order[-1]})"])

    actions = """
        (:action unstack :parameters (?a ?b) :precondition (and (free) (clear ?a) (on ?a ?b))
          :effect (and (clear ?b) (not (on ?a ?b)) (oneof (and (held ?a) (not (free)) (not (clear ?a))) (down ?a))))
        (:action lift :parameters (?a) :precondition (and (free) (clear ?a) (down ?a))
          :effect (oneof (and) (and (held ?a) (not (free)) (not (clear ?a)) (not (down ?a)))))
        (:action drop :parameters (?a) :precondition (held ?a)
          :effect (and (free) (clear ?a) (down ?a) (not (held ?a))))
        (:action stack :parameters (?a ?b) :precondition (and (held ?a) (clear ?b) (not (= ?a ?b)))
          :effect (and (free) (clear ?a) (not (held ?a)) (oneof (and (on ?a ?b) (not (clear ?b))) (down ?a))))
        (:action slide-two :parameters (?a ?b ?c) :precondition (and (clear ?a) (on ?a ?b) (on ?b ?c))
          :effect (and (down ?b) (clear ?c) (not (on ?b ?c))))"""
    return task(actions, f"(free) (clear b0) {stacked(blocks)}", f"(and {stacked(wanted)})", " ".join(blocks))


def tolls(size):
    """There and back. A keeper who was not paid on the way there may wreck the car on the way back."""
    places = [f"p{n}" for n in range(size)]
    roads = " ".join(f"(road {a} {b}) (road {b} {a})" for a, b in pairwise(places))
    actions = """
        (:action pay :parameters (?a) :precondition (at ?a) :effect (paid ?a))
        (:action deliver :parameters (?a) :precondition (and (at ?a) (end ?a)) :effect (delivered))
        (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b) (intact))
          :effect (and (at ?b) (not (at ?a)) (when (not (paid ?a)) (angry ?a))
                       (when (angry ?a) (oneof (and) (not (intact))))))"""
    init = f"(at p0) (intact) (end {places[-1]}) {roads}"
    return task(actions, init, "(and (delivered) (at p0) (intact))", " ".join(places))


def tyres(size):
    """A short road without spare tyres, and a long one with a spare at each stop. Any drive may bring a flat."""
    long, short = (
        ["start", *(f"l{n}" for n in range(2 * size)), "end"],
        ["start", *(f"s{n}" for n in range(size)), "end"],
    )
    roads = " ".join(f"(road {a} {b})" for way in (short, long) for a, b in pairwise(way))
    actions = """
        (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b) (not (flat)))
          :effect (and (at ?b) (not (at ?a)) (oneof (and) (flat))))
        (:action change :parameters (?a) :precondition (and (at ?a) (spare ?a))
          :effect (and (not (spare ?a)) (not (flat))))"""
    spares = " ".join(f"(spare {place})" for place in long[1:-1])
    return task(actions, f"(at start) {roads} {spares}", "(at end)", " ".join(dict.fromkeys(long + short)))
