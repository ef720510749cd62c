"""Small random tasks in PDDL, with what `random_tasks` lacks: parameters, types, quantifiers and constraints."""

import random
from itertools import product

OBJECTS = {"box": ["b1", "b2"], "tool": ["t1"], "thing": ["b1", "b2", "t1"]}
PREDICATES = {"on": [], "up": [], "red": ["thing"], "full": ["box"], "near": ["thing", "box"]}


def random_pddl(seed):
    rng = random.Random(seed)
    kind = rng.choice(["classical", "contingent", "contingent", "contingent", "nondeterministic"])

    def atom(scope, constants=0.15):
        def term(wanted):
            fitting = [name for name, own in scope.items() if wanted in (own, "thing")]
            return rng.choice(fitting if fitting and rng.random() > constants else OBJECTS[wanted])

        name = rng.choice(list(PREDICATES))
        return f"({' '.join([name, *map(term, PREDICATES[name])])})"

    def literal(scope):
        return atom(scope) if rng.random() < 0.65 else f"(not {atom(scope)})"

    def quantified(head, scope, body):
        name, own = f"?v{len(scope)}", rng.choice(["box", "thing"])
        return f"({head} ({name} - {own}) {body(scope | {name: own})})"

    def condition(scope):
        roll = rng.random()
        if roll < 0.1 and len(scope) < 4:
            return quantified(rng.choice(["forall", "exists"]), scope, condition)
        if roll < 0.2:
            return f"({rng.choice(['or', 'imply'])} {literal(scope)} {literal(scope)})"
        if roll < 0.26 and scope:
            return f"(not (= {rng.choice(list(scope))} {rng.choice([*scope, 'b1'])}))"
        return literal(scope)

    def effect(scope):
        roll = rng.random()
        if roll < 0.12 and len(scope) < 3:
            return quantified("forall", scope, lambda inner: f"(when {condition(inner)} {literal(inner)})")
        if roll < 0.3:
            return f"(when {condition(scope)} {literal(scope)})"
        if roll < {"classical": 0, "contingent": 0.35, "nondeterministic": 0.55}[kind]:
            return f"(oneof {some(literal, scope, 1, 2)} {some(literal, scope, 0, 2)})"
        return literal(scope)

    def some(make, scope, fewest, most):
        return f"(and {' '.join(make(scope) for _ in range(rng.randint(fewest, most)))})"

    def action(name, body):
        scope = {f"?p{n}": rng.choice(["box", "thing"]) for n in range(rng.randint(0, 2))}
        parameters = " ".join(f"{variable} - {own}" for variable, own in scope.items())
        return f"(:action {name} :parameters ({parameters}) :precondition {some(condition, scope, 0, 2)} {body(scope)})"

    actions = [action(f"a{n}", lambda s: f":effect {some(effect, s, 1, 3)}") for n in range(rng.randint(4, 7))]
    atoms = [f"({' '.join([p, *a])})" for p, kinds in PREDICATES.items() for a in product(*map(OBJECTS.get, kinds))]
    rng.shuffle(atoms)
    init = [fact for fact in atoms[4:] if rng.random() < 0.3]
    if kind == "contingent":
        actions += [action(f"look{n}", lambda s: f":observe {atom(s, 0)}") for n in range(rng.randint(1, 5))]
        forms = ["(unknown {0})", "(oneof {0} {1})", "(oneof {1} {2} {3})", "(or {2} (not {3}))"]
        init += [form.format(*atoms) for form in rng.sample(forms, rng.randint(1, 3))]
    declared = (
        f"({' '.join([p, *(f'?x{n} - {own}' for n, own in enumerate(kinds))])})" for p, kinds in PREDICATES.items()
    )
    return "\n".join(
        [
            "(define (domain random) (:requirements :adl) (:types box tool - thing) (:constants b1 b2 - box t1 - tool)",
            f"(:predicates {' '.join(declared)})",
            *actions,
            f") (define (problem r{seed}) (:domain random) (:init {' '.join(init)})",
            f"(:goal {some(condition, {}, 2, 3)}))",
        ]
    )
