"""Random tasks that need decisions more often than `tests.random_tasks` does."""

import random

_GOALS = ("(fed)", "(warm)")


class Dice(random.Random):
    def __init__(self, seed, atoms):
        super().__init__(seed)
        self.atoms = [f"(p{n})" for n in range(self.randint(3, atoms))]

    def literals(self, fewest, most, positive=0.6):
        chosen = self.sample(self.atoms, self.randint(fewest, most))
        return " ".join(atom if self.random() < positive else f"(not {atom})" for atom in chosen)

    def sometimes(self, chance, text):
        return text if self.random() < chance else ""

    def finishers(self):
        """For each goal, ways to it that suit different states."""
        bodies = []
        for goal in _GOALS:
            atom = self.choice(self.atoms)
            for literal in (atom, f"(not {atom})"):
                more = self.sometimes(0.25, self.literals(1, 1)) + self.sometimes(0.15, "(armed)")
                side_effect = self.sometimes(0.4, self.literals(1, 1))
                bodies.append(f":precondition (and {literal} {more}) :effect (and {goal} {side_effect})")
        return bodies

    def predicates(self):
        return f"(:predicates (armed) (tossed) {' '.join([*_GOALS, *self.atoms])})"

    def goal(self):
        return f"(and {' '.join(_GOALS)} {self.sometimes(0.2, self.literals(1, 1))})"


def _pddl(dice, actions, init, first=""):
    actions += (body.replace("(and", f"(and {first}", 1) for body in dice.finishers())
    actions.append(f":precondition (and {dice.literals(0, 1)}) :effect (and (armed) {dice.literals(0, 1)})")
    written = " ".join(f"(:action a{n} :parameters () {body})" for n, body in enumerate(actions))
    return (
        f"(define (domain d) {dice.predicates()} {written})"
        f"(define (problem p) (:domain d) (:init {init}) (:goal {dice.goal()}))"
    )


def _action(dice, chance):
    when = dice.sometimes(0.4, f"(when (and {dice.literals(1, 2)}) (and {dice.literals(1, 2)}))")
    oneof = dice.sometimes(chance, f"(oneof (and {dice.literals(0, 2)}) (and {dice.literals(1, 2)}))")
    return f":precondition (and {dice.literals(0, 2)}) :effect (and {dice.literals(0, 2)} {when} {oneof})"


def sensing_task(seed):
    dice = Dice(seed, 6)
    actions = [_action(dice, 0.15) for _ in range(dice.randint(1, 3))]
    actions += [
        f":precondition (and {dice.literals(0, 1)}) :observe {atom}"
        for atom in dice.sample(dice.atoms, dice.randint(2, len(dice.atoms)))
    ]
    first, second, third, *others = dice.sample(dice.atoms, len(dice.atoms))
    init = dice.choice([f"(oneof {first} {second} {third})", f"(or {first} {second}) (oneof {second} {third})"])
    return _pddl(dice, actions, " ".join([init, *(dice.choice(["", a, f"(unknown {a})"]) for a in others)]))


def chancy_task(seed):
    dice = Dice(seed, 7)
    actions = [_action(dice, 0.8) for _ in range(dice.randint(1, 5))]
    tosses = " ".join(f"(oneof (and {dice.literals(1, 2)}) (and {dice.literals(0, 2)}))" for _ in range(2))
    actions.append(f":precondition (not (tossed)) :effect (and (tossed) {tosses})")
    return _pddl(dice, actions, " ".join(atom for atom in dice.atoms if dice.random() < 0.4), "(tossed)")


def glimpsing_task(seed):
    """Observations are made in some states only, and some conditions ask for knowledge."""
    dice = Dice(seed, 4)
    bodies = dice.finishers()
    bodies.append(f":precondition (know-if {dice.choice(dice.atoms)}) :effect (armed)")
    for _ in range(dice.randint(2, 4)):
        look = f"(when (and {dice.literals(0, 2)}) (know-if {dice.choice(dice.atoms)}))"
        change = dice.sometimes(0.4, f"(when (and {dice.literals(0, 1)}) (and {dice.literals(1, 1)}))")
        bodies.append(f":effect (and {look} {change})")
    operators = " ".join(f"(:operator a{n} {body})" for n, body in enumerate(bodies))
    inits = " ".join(f"(when (:unknown s o{n}) (and {dice.literals(1, 3, 1)}))" for n in range(dice.randint(2, 4)))
    return (
        f"(define (domain d) {dice.predicates()} {operators})"
        f"(define (problem p) :domain d :inits ({inits}) :goal {dice.goal()})"
    )
