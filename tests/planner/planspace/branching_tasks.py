"""Random tasks that mostly need a decision, with parameters, which few of the general random tasks do."""

import random


def branching_task(seed):
    """Each outcome has an action that suits it. Stray preconditions and effects make the branches interfere."""
    rng = random.Random(seed)
    objects = ["a", "b"]
    plain = ["(p)", "(q)", "(r a)", "(r b)"]
    inits = ["(thing a)", "(thing b)", *(atom for atom in plain if rng.random() < 0.5)]
    operators, goals, signs = [], [], []

    def negated(atom, chance):
        return f"(:not {atom})" if rng.random() < chance else atom

    def stray(chance, term=None):
        atoms = plain + signs + ([f"(r {term})"] * 3 if term else [])
        return [negated(rng.choice(atoms), 0.45) for _ in range(2) if rng.random() < chance]

    def both(parts):
        return f"(:and {' '.join(parts)})"

    def operator(name, needs, effects):
        term = "?x" if rng.random() < 0.4 else None
        needs, effects = needs + stray(0.13, term), effects + stray(0.15, term)
        if rng.random() < 0.2:
            effects.append(f"(:when {both(stray(0.8, term))} :effect {both(stray(0.8, term))})")
        parameters = ":parameters ((thing ?x))" if term else ""
        operators.append(f"(:operator {name} {parameters} :precondition {both(needs)} :effect {both(effects)})")

    for n in range(rng.choice([1, 1, 2])):
        own = [f"(s{n} {name})" for name in objects]
        signs += own
        marks = [[own[0]], [own[1]], rng.choice([own, []])][: rng.choice([2, 2, 3])]
        rng.shuffle(marks)
        at_start = rng.random() < 0.55
        source = f"u{n}" if at_start else "?u"
        context = [] if at_start else stray(0.1)
        fork = [
            f"(:when {both([*context, f'(:unknown {source} o{k})'])} :effect {both(mark + stray(0.25))})"
            for k, mark in enumerate(marks)
        ]
        looks = [f"(know-if {atom})" for atom in own + plain if rng.random() < 0.9]
        earlier = goals[-1:] if rng.random() < 0.4 else []
        if at_start:
            inits += fork
        else:
            operator(f"try{n}", earlier, [*fork, f"(tried{n})", *(looks if rng.random() < 0.3 else ())])
        if rng.random() < 0.85:
            operator(f"look{n}", earlier if rng.random() < 0.5 else [], looks)
        for k, mark in enumerate(marks):
            needs = mark or [f"(:not {own[0]})", *([] if at_start else [f"(tried{n})"])]
            if rng.random() < 0.25:
                operator(f"do{n}{k}", [], [f"(:when {both(needs)} :effect (g{n}))"])
            elif rng.random() < 0.93:
                operator(f"do{n}{k}", needs + earlier[: rng.randint(0, 1)], [f"(g{n})"])
        goals.append(f"(g{n})")
    for n in range(rng.randint(1, 3)):
        operator(f"fix{n}", [], [negated(rng.choice(plain), 0.3)])
    goal = goals + stray(0.15) + ([f"(know-if {rng.choice(signs + plain)})"] if rng.random() < 0.1 else [])
    atoms = "(thing ?x) (p) (q) (r ?x) (s0 ?x) (s1 ?x) (g0) (g1) (tried0) (tried1)"
    return "\n".join(
        [
            f"(define (domain branching) (:predicates {atoms})",
            *operators,
            f") (define (problem b{seed}) :domain branching :inits ({' '.join(inits)}) :goal {both(goal)})",
        ]
    )
