"""Small random tasks for the property tests, as text."""

import random
from dataclasses import dataclass
from itertools import product

OBJECTS = {"box": ["b1", "b2"], "tool": ["t1"], "thing": ["b1", "b2", "t1"]}
LIFTED = {"on": [], "up": [], "red": ["thing"], "full": ["box"], "near": ["thing", "box"]}
GOALS = ["(fed)", "(warm)"]
CHANCES = {2: [("1/2", "1/2"), ("0.8", "0.2"), ("1/4", "3/4")], 3: [("0.5", "0.3", "0.2"), ("1/3", "1/3", "1/3")]}


@dataclass(frozen=True)
class Shape:
    kind: str = "cassandra"
    """`cassandra` has knowledge conditions, named sources and observations made in some states only. The others are
    PDDL: `classical`, `contingent` (initial constraints and sensing) and `visible` (every outcome is seen)."""
    lifted: bool = False
    """Parameters, quantifiers and equality."""
    branching: bool = False
    """Each goal has an action for either value of an uncertain atom, so most plans need decisions."""
    retrying: bool = False
    """Most actions can fail, so many plans need loops."""
    depth: int = 1
    """How far conditions and effects nest."""
    costs: bool = False
    chances: bool = False
    """In PDDL, uncertain effects are `probabilistic`."""
    derived: bool = False
    """Conditions and observations also name two derived predicates. One is recursive, and the other may negate it."""
    durative: str = ""
    """In PDDL: `whole`, or `halves` for the same actions with their starts and ends as actions of their own."""


def random_task(seed, **shape):
    return _Writer(seed, Shape(**shape)).text()


def both(parts):
    return f"(and {' '.join(parts)})"


class _Writer(random.Random):
    def __init__(self, seed, shape):
        super().__init__(seed)
        self.shape, self.pddl, self.sources = shape, shape.kind != "cassandra", 0
        self.predicates = LIFTED if shape.lifted else {f"p{n}": [] for n in range(self.randint(4, 6))}
        ground = (product([name], *map(OBJECTS.get, kinds)) for name, kinds in self.predicates.items())
        self.atoms = [f"({' '.join(words)})" for some in ground for words in some]
        self.shuffle(self.atoms)
        self.doubtful, self.rules = self.atoms[:3], []
        self.risk = 0 if shape.kind == "classical" else 0.7 if shape.retrying or shape.kind == "visible" else 0.2

    def often(self, chance):
        return self.random() < chance

    def some(self, make, fewest, most, *arguments):
        return [make(*arguments) for _ in range(self.randint(fewest, most))]

    def atom(self, scope):
        def term(wanted):
            fitting = [name for name, own in scope.items() if wanted in (own, "thing")]
            return self.choice(fitting if fitting and self.often(0.85) else OBJECTS[wanted])

        name = self.choice(list(self.predicates))
        return f"({' '.join([name, *map(term, self.predicates[name])])})"

    def literal(self, scope):
        return self.atom(scope) if self.often(0.65) else f"(not {self.atom(scope)})"

    def declared(self, scope):
        return " ".join(f"{name} - {own}" if self.pddl else f"({own} {name})" for name, own in scope.items())

    def quantified(self, head, scope, body, depth):
        # Now and then the variable hides one of the same name.
        fresh = {f"?v{self.randint(0, len(scope))}": self.choice(["box", "thing"])}
        return f"({head} ({self.declared(fresh)}) {body(scope | fresh, depth - 1)})"

    def condition(self, scope, depth):
        roll = self.random() / self.shape.depth**2 if depth else 1
        if roll < 0.08 and self.shape.lifted:
            return self.quantified(self.choice(["forall", "exists"]), scope, self.condition, depth)
        if roll < 0.13:
            head = self.choice(["or", "or", "imply", "and"])
            text = f"({head} {self.condition(scope, depth - 1)} {self.condition(scope, depth - 1)})"
            return f"(not {text})" if self.often(0.2) else text
        if self.rules and self.often(0.3):
            return self.choice(["{}", "{}", "(not {})"]).format(self.choice(self.rules))
        if roll < 0.19 and scope:
            return f"(not ({'=' if self.pddl else ':eq'} {self.choice(list(scope))} {self.choice([*scope, 'b1'])}))"
        return self.literal(scope)

    def precondition(self, scope, fewest, most):
        knowing = [f"(know-if {self.atom(scope)})"] if not self.pddl and self.often(0.06) else []
        return self.some(self.condition, fewest, most, scope, self.shape.depth) + knowing

    def effect(self, scope, depth):
        roll = self.random() / self.shape.depth if depth else 1
        if roll < 0.1 and self.shape.lifted:
            return self.quantified("forall", scope, self.conditional, depth)
        if roll < 0.3:
            return self.conditional(scope, depth - 1)
        if roll < 0.4 and depth > 1 and self.risk:
            return self.fork(self.some(lambda: self.effect(scope, depth - 1), 2, 3))
        return self.literal(scope)

    def conditional(self, scope, depth):
        return f"(when {both(self.some(self.condition, 1, 2, scope, depth))} {self.effect(scope, depth)})"

    def fork(self, outcomes, mark="?u"):
        self.sources += 1
        if not self.pddl:
            return both(f"(when (:unknown {mark}{self.sources} o{n}) {each})" for n, each in enumerate(outcomes))
        if self.shape.chances:
            chances = self.choice(CHANCES[len(outcomes)])
            return f"(probabilistic {' '.join(map(' '.join, zip(chances, outcomes, strict=True)))})"
        return f"(oneof {' '.join(outcomes)})"

    def outcomes(self, scope):
        count = self.choice([2, 2, 3])
        return [both(self.some(self.literal, n == 0, 2, scope)) for n in range(count)]

    def glimpse(self, scope, atom):
        return f"(when {self.literal(scope)} (know-if {atom}))" if self.often(0.12) else f"(know-if {atom})"

    def operator(self, name, scope, needs, effects, seen=()):
        if self.shape.costs and self.often(0.85):
            effects = [*effects, f"(increase (total-cost) {self.choice([0, 1, 1, 2, 3, 10])})"]
        if self.shape.durative and not seen:
            return self.durative(name, f":parameters ({self.declared(scope)})", needs, effects)
        if not self.pddl:
            effects, seen = [*effects, *(self.glimpse(scope, atom) for atom in seen)], ()
        return (
            f"({':action' if self.pddl else ':operator'} {name} :parameters ({self.declared(scope)})"
            f" :precondition {both(needs)} :effect {both(effects)} {f':observe {both(seen)}' if seen else ''})"
        )

    def durative(self, name, heading, needs, effects):
        needs = [(self.choice(["at start", "over all", "at end"]), each) for each in needs]
        effects = [(self.choice(["at start", "at end"]), each) for each in effects]
        duration = self.randint(1, 4)
        if self.shape.durative == "whole":
            needs, effects = (both(f"({time} {each})" for time, each in parts) for parts in (needs, effects))
            timing = f":duration (= ?duration {duration}) :condition {needs}"
            return f"(:durative-action {name} {heading} {timing} :effect {effects})"

        def half(parts, early):
            return both(each for time, each in parts if (time == "at start") == early)

        return " ".join(
            f"(:action {name}-{end} {heading} :precondition {half(needs, early)} :effect {half(effects, early)})"
            for end, early in (("start", True), ("end", False))
        )

    def derive(self):
        kind = " - thing" * (self.shape.lifted and self.pddl)
        scope = {"?x": "thing"} if self.shape.lifted else {}
        own, other = ("(wet ?x)", f"(exists (?y{kind}) (and (near ?y ?x) (wet ?y)))") if scope else ("(wet)", "(wet)")
        body = f"(or {self.literal(scope)} (and {other} {self.literal(scope)}))"
        yield f"(:derived {own.replace('?x', '?x' + kind)} {body})"
        self.rules = ["(wet b1)", "(wet b2)"] if scope else ["(wet)"]
        yield f"(:derived (safe) (and {self.condition({}, 1)} {self.condition({}, 1)}))"
        self.rules.append("(safe)")
        if self.shape.kind == "contingent" and self.often(0.5):
            yield self.operator("feel", {}, [], [], [self.choice(self.rules)])

    def scope(self):
        return {f"?p{n}": self.choice(["box", "thing"]) for n in range(self.randint(0, 2) * self.shape.lifted)}

    def action(self, name):
        scope = self.scope()
        risky = self.often(self.risk)
        effects = self.some(self.effect, not risky, 3 - risky, scope, self.shape.depth)
        effects += [self.fork(self.outcomes(scope))] if risky else []
        seen = self.some(self.atom, 1, 2, scope) if not self.pddl and self.often(0.2) else []
        return self.operator(name, scope, self.precondition(scope, 0, 2), effects, seen)

    def looks(self):
        if self.shape.kind in ("classical", "visible"):
            return
        likely = self.shape.branching or self.shape.retrying
        for n, atom in enumerate(self.atoms[:6]):
            if n == 0 or self.often(0.8 if likely else 0.3):
                scope = self.scope() if n > 2 else {}
                seen = [self.atom(scope) if scope else atom, *(self.some(self.atom, 1, 2, scope) * self.often(0.3))]
                needs, effects = ([self.literal(scope)] * self.often(chance) for chance in (0.25, 0.15))
                yield self.operator(f"look{n}", scope, needs, effects, dict.fromkeys(seen))

    def finishers(self):
        for number, goal in enumerate(GOALS if self.shape.branching else ()):
            atom = self.choice(self.doubtful)
            for sign, literal in enumerate((atom, f"(not {atom})")):
                scope = self.scope()
                needs, effects = ([self.literal(scope)] * self.often(chance) for chance in (0.2, 0.3))
                if self.shape.kind == "visible":
                    needs.append("(tossed)")
                made = self.fork([goal, "(and)"]) if self.shape.retrying and self.often(0.3) else goal
                if self.often(0.15):
                    yield self.operator(f"do{number}{sign}", scope, needs, [f"(when {literal} {made})", *effects])
                else:
                    yield self.operator(f"do{number}{sign}", scope, [literal, *needs], [made, *effects])
        if self.shape.branching and self.shape.kind == "visible":
            tosses = [self.fork([atom, f"(not {atom})"]) for atom in self.doubtful[:2]]
            yield self.operator("toss", {}, ["(not (tossed))"], ["(tossed)", *tosses])

    def initial(self):
        hidden = self.shape.kind in ("cassandra", "contingent")
        facts = [atom for atom in self.atoms[3 * hidden :] if self.often(0.35)]
        if self.shape.kind == "contingent":
            forms = ["(unknown {0})", "(oneof {0} {1})", "(oneof {0} {1} {2})", "(or {1} (not {2}))", "(or {0} {2})"]
            facts += [form.format(*self.doubtful) for form in self.sample(forms, self.randint(1, 2))]
        elif hidden:
            for _ in range(self.choice([self.shape.branching, 1, 1, 2])):
                marked = [[atom] * self.often(0.85) for atom in self.sample(self.doubtful, self.choice([2, 2, 3]))]
                stray = (mark + [self.literal({})] * self.often(0.3) for mark in marked)
                facts.append(self.fork(list(map(both, stray)), "s")[len("(and ") : -1])
        if self.shape.lifted and not self.pddl:
            facts += [f"({kind} {name})" for kind in ("box", "thing") for name in OBJECTS[kind]]
        return " ".join(facts)

    def text(self):
        shape = self.shape
        actions = list(self.derive()) if shape.derived else []
        actions += [self.action(f"a{n}") for n in range(self.randint(1, 3) if shape.branching else self.randint(4, 7))]
        actions += [*self.looks(), *self.finishers()]
        goal = both(
            GOALS + self.precondition({}, 0, 1) * self.often(0.3) if shape.branching else self.precondition({}, 1, 3)
        )
        arguments = {name: {f"?x{n}": own for n, own in enumerate(kinds)} for name, kinds in self.predicates.items()}
        declared = [f"({name} {self.declared(own) if self.pddl else ' '.join(own)})" for name, own in arguments.items()]
        declared += [*GOALS, "(tossed)"] * shape.branching + ["(box ?x)", "(thing ?x)"] * (not self.pddl)
        declared += ["(wet ?x)" if shape.lifted else "(wet)", "(safe)"] * shape.derived
        heading = "(:types box tool - thing) (:constants b1 b2 - box t1 - tool)" * (self.pddl and shape.lifted)
        costs = "(:functions (total-cost))" * (shape.costs and self.pddl)
        problem = "(:domain random) (:init {}) (:goal {})" if self.pddl else ":domain random :inits ({}) :goal {}"
        return "\n".join(
            [
                f"(define (domain random) {heading} (:predicates {' '.join(declared)}) {costs}",
                *actions,
                f") (define (problem r) {problem.format(self.initial(), goal)})",
            ]
        )
