"""Families of tasks that grow with a size, as PDDL text."""

from itertools import product


def _task(actions, objects, init, goal):
    return (
        f"(define (domain d) (:constants {' '.join(objects)}) {actions})"
        f"(define (problem p) (:domain d) (:init {' '.join(init)}) (:goal (and {' '.join(goal)})))"
    )


def _oneof(atoms):
    return f"(oneof {' '.join(atoms)})"


def _grid(size):
    cells = {(x, y): f"c{x}-{y}" for x, y in product(range(size), repeat=2)}
    steps = ((0, 1), (1, 0), (0, -1), (-1, 0))
    near = [(name, cells.get((x + dx, y + dy))) for (x, y), name in cells.items() for dx, dy in steps]
    return cells, [f"(next {here} {there})" for here, there in near if there]


_GO = "(:action go :parameters (?a ?b) :precondition (and (at ?a) (next ?a ?b) {}) :effect (and (not (at ?a)) (at ?b)))"


def bridges(stages, sure=True):
    """Two bridges cross each river. One stands, or with `sure` false, perhaps neither."""
    actions = """
        (:action look :parameters (?a ?b ?e) :precondition (and (at ?a) (spans ?e ?a ?b)) :observe (stands ?e))
        (:action cross :parameters (?a ?b ?e) :precondition (and (at ?a) (spans ?e ?a ?b) (stands ?e))
            :effect (and (not (at ?a)) (at ?b)))"""
    init = ["(at v0)"]
    for n in range(stages):
        both = [f"(stands e{n}{side})" for side in "ab"]
        init += [f"(spans e{n}{side} v{n} v{n + 1})" for side in "ab"]
        init += [_oneof(both)] if sure else [f"(unknown {atom})" for atom in both]
    objects = [f"v{n}" for n in range(stages + 1)] + [f"e{n}{side}" for n in range(stages) for side in "ab"]
    return _task(actions, objects, init, [f"(at v{stages})"])


def walls(size, blind_wall=None):
    """Every other column is a wall with one gap. The gap in column `blind_wall` cannot be seen."""
    cells, init = _grid(size)
    actions = _GO.format("(open ?b)") + (
        "(:action look :parameters (?a ?b) :precondition (and (at ?a) (next ?a ?b) (lit ?b)) :observe (open ?b))"
    )
    for x in range(size):
        column = [f"(open {cells[x, y]})" for y in range(size)]
        init += [_oneof(column)] if x % 2 else column
        init += [f"(lit {cells[x, y]})" for y in range(size) if x != blind_wall]
    return _task(actions, cells.values(), [*init, "(at c0-0)"], [f"(at {cells[size - 1, 0]})"])


def sorting(size, balls, bins=4):
    """Balls of four colours lie somewhere on a grid, and belong in the bins at its corners."""
    cells, init = _grid(size)
    actions = (
        _GO.format("")
        + """
        (:action search :parameters (?o ?a) :precondition (and (ball ?o) (at ?a)) :observe (lies ?o ?a))
        (:action take :parameters (?o ?a) :precondition (and (at ?a) (lies ?o ?a))
            :effect (and (has ?o) (not (lies ?o ?a))))
        (:action examine :parameters (?o ?c) :precondition (and (has ?o) (colour ?c)) :observe (is ?o ?c))
        (:action bin :parameters (?o ?c ?a) :precondition (and (has ?o) (is ?o ?c) (bin ?c ?a) (at ?a))
            :effect (binned ?o))"""
    )
    colours, names = [f"k{n}" for n in range(4)], [f"b{n}" for n in range(balls)]
    corners = list(product((0, size - 1), repeat=2))
    init += [f"(colour {c})" for c in colours] + [f"(bin k{n} {cells[corners[n]]})" for n in range(bins)]
    for ball in names:
        init += [f"(ball {ball})", _oneof(f"(lies {ball} {cell})" for cell in cells.values())]
        init.append(_oneof(f"(is {ball} {colour})" for colour in colours))
    return _task(actions, [*cells.values(), *colours, *names], [*init, "(at c0-0)"], [f"(binned {b})" for b in names])


def corridor(length):
    init = ["(at c0)", *(f"(next c{n} c{n + 1})" for n in range(length))]
    return _task(_GO.format(""), [f"c{n}" for n in range(length + 1)], init, [f"(at c{length})"])


def dark_room(size):
    """No sensing: the agent must walk into the walls to learn where it is, and then to the middle."""
    actions = " ".join(
        f"(:action {axis}-{name} :effect (forall (?a ?b) (when (and ({axis} ?a) (next {pair})) "
        f"(and (not ({axis} ?a)) ({axis} ?b)))))"
        for axis in "xy"
        for name, pair in (("up", "?a ?b"), ("down", "?b ?a"))
    )
    places = [f"c{n}" for n in range(size)]
    init = [f"(next c{n} c{n + 1})" for n in range(size - 1)] + [_oneof(f"({a} {p})" for p in places) for a in "xy"]
    return _task(actions, places, init, [f"({axis} c{size // 2})" for axis in "xy"])


def dials(count, goal="(set {})"):
    """Independent switches, each of which must be read before it can be set."""
    actions = """
        (:action read :parameters (?d) :observe (on ?d))
        (:action push :parameters (?d) :precondition (on ?d) :effect (set ?d))
        (:action pull :parameters (?d) :precondition (not (on ?d)) :effect (set ?d))"""
    names = [f"d{n}" for n in range(count)]
    return _task(actions, names, [f"(unknown (on {name}))" for name in names], map(goal.format, names))


def tosses(count):
    """One step tosses every coin, in full view."""
    actions = """
        (:action toss :precondition (not (tossed))
            :effect (and (tossed) (forall (?c) (oneof (heads ?c) (not (heads ?c))))))
        (:action turn :parameters (?c) :precondition (and (tossed) (not (heads ?c))) :effect (heads ?c))"""
    return _task(actions, [f"c{n}" for n in range(count)], [], ["(tossed)", "(heads c0)", "(heads c1)"])
