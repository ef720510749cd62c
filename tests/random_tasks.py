"""Small random tasks for the property tests, as text in the Cassandra dialect."""

import random


def random_task(seed):
    """Has negative, disjunctive and knowledge conditions, context-dependent and uncertain effects, and sensing
    with preconditions and side effects."""
    rng = random.Random(seed)
    atoms = [f"(p{n})" for n in range(rng.randint(3, 6))]

    def literal(atom, positive):
        return atom if rng.random() < positive else f"(:not {atom})"

    def literals(fewest, most, positive=0.7):
        return [literal(atom, positive) for atom in rng.sample(atoms, rng.randint(fewest, most))]

    def both(parts):
        return f"(:and {' '.join(parts)})"

    def condition(fewest, most):
        parts = literals(fewest, most)
        if rng.random() < 0.12:
            parts.append(f"(:or {' '.join(literals(2, 2))})")
        if rng.random() < 0.06:
            parts.append(f"(know-if {rng.choice(atoms)})")
        return both(parts)

    def fork(source, context=()):
        return [
            f"(:when {both([*context, f'(:unknown {source} o{n})'])} :effect {both(literals(n == 0, 2))})"
            for n in range(rng.choice([2, 2, 3]))
        ]

    def looks():
        seen = [f"(know-if {atom})" for atom in rng.sample(atoms, rng.randint(1, 3))]
        return [f"(:when {both(literals(1, 1))} :effect {look})" if rng.random() < 0.1 else look for look in seen]

    operators = []
    for n in range(rng.randint(3, 6)):
        effects = literals(0, 2)
        if rng.random() < 0.4 or not effects:
            effects.append(f"(:when {both(literals(1, 2))} :effect {both(literals(1, 2))})")
        if rng.random() < 0.3:
            effects += fork("?u", literals(0, 1) if rng.random() < 0.3 else ())
        if rng.random() < 0.2:
            effects += looks()
        operators.append(f"(:operator a{n} :precondition {condition(0, 2)} :effect {both(effects)})")
    for n in range(rng.choice([0, 1, 1, 2, 2])):
        effects = looks() + (literals(1, 1) if rng.random() < 0.25 else [])
        operators.append(f"(:operator look{n} :precondition {both(literals(0, 1))} :effect {both(effects)})")

    inits = [atom for atom in atoms if rng.random() < 0.3]
    for n in range(rng.choice([0, 1, 1, 1, 2])):
        inits += fork(f"s{n}")
    lines = ["(define (domain random)", f"(:predicates {' '.join(atoms)})", *operators, ")"]
    lines.append(f"(define (problem r{seed}) :domain random :inits ({' '.join(inits)}) :goal {condition(1, 3)})")
    return "\n".join(lines)
