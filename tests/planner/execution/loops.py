"""Random plans with loops, and a brute-force reading of them."""

import random
from dataclasses import replace

from planner import parse_task
from planner.plan.plan import Step
from planner.task.conditions import TRUE, all_of
from planner.task.literals import read_literal
from tests.planner.execution.drafts import decide, draft
from tests.random_tasks import random_task
from tests.worlds import holds, initial_beliefs, initial_chances, known_to_hold, successors, weighted_results


def random_case(seed, damaged=False):
    """A task and a plan that goes back whenever it meets a belief again. Unless damaged, only a loop can be wrong."""
    rng = random.Random(seed)
    kind = ("cassandra", "contingent", "visible")[seed % 3]
    task = parse_task(random_task(seed, kind=kind, retrying=True, costs=seed % 2 == 0, chances=seed % 4 < 2))
    steps, order = [], []

    def add(previous, step, case):
        steps.append(replace(step, id=str(len(steps) + 1), when=(case,)))
        order.append((previous, steps[-1].id))
        return steps[-1].id

    def known(belief):
        return {n for n in range(2 * len(task.atoms)) if known_to_hold(n, belief)}

    def grow(previous, beliefs, case, above):
        telling = [n for n in known(beliefs[0]) if all(known(b) & {n, n ^ 1} for b in beliefs)]
        if (test := next((n for n in sorted(telling) if any(n ^ 1 in known(b) for b in beliefs)), None)) is not None:
            rules = [([task.text(test)], "yes"), ([task.text(test ^ 1)], "no")]
            name = add(previous, decide("", rules), case)
            for literal, branch in ((test, "yes"), (test ^ 1, "no")):
                grow(name, [b for b in beliefs if literal in known(b)], {name: branch}, above)
            return
        key = frozenset(beliefs)
        usable = [a for a in task.actions if all(known_to_hold(a.precondition, b) for b in beliefs)]
        if key in above and rng.random() < 0.9:
            add(previous, Step("", "again", back_to=above[key]), case)
        elif all(known_to_hold(task.goal, b) for b in beliefs) and (above or not usable):
            add(previous, Step("", "goal"), case)
        elif not usable or len(above) > 3 or len(steps) > 25:
            add(previous, Step("", "failure"), case)
        else:
            after = {a: list(dict.fromkeys(n for b in beliefs for n in successors(task, a, b))) for a in usable}
            action = max(usable, key=lambda a: (frozenset(after[a]) != key) + min(len(after[a]), 2) * rng.random())
            name = add(previous, Step("", "action", action.call), case)
            grow(name, after[action], case, above | {key: name})

    task = replace(task, goal=TRUE if not task.atoms else 2 * rng.randrange(len(task.atoms)) + (rng.random() < 0.3))
    grow("0", initial_beliefs(task), {}, {})
    if damaged:
        place = rng.choice([n for n, s in enumerate(steps) if s.kind == "again"] * 3 + list(range(len(steps))))
        steps[place] = _damaged(steps[place], steps, dict(map(reversed, order)), task, rng)
    return draft(task, steps, order, "partial"), task


def _damaged(step, steps, previous, task, rng):
    if step.kind == "action":
        return replace(step, action=rng.choice(task.actions).call)
    if step.kind == "decision":
        first, second = step.rules
        return replace(step, rules=rng.choice([(first, replace(second, tests=())), (replace(second, tests=()), first)]))
    above = [step.id]
    while previous[above[-1]] != "0":
        above.append(previous[above[-1]])
    return replace(step, kind="again", back_to=rng.choice(above[1:])) if above[1:] else step


class Reading:
    """Every (step, belief, world) that a plan of `random_case` can reach, whichever matching rule is followed."""

    def __init__(self, plan, task):
        self.task, self.steps = task, {step.id: step for step in plan.steps}
        self.next = {}
        for before, after in plan.order[len(plan.steps) - 1 :]:
            self.next[before, self.steps[after].when[0].get(before)] = after
        self.broken, self.edges = set(), {}
        beliefs = initial_beliefs(task)
        first, chances = self.next["0", None], initial_chances(task)
        self.roots = {(first, belief, world): chances[world] for belief in beliefs for world in belief}
        todo = list(self.roots)
        while todo:
            if (place := todo.pop()) not in self.edges:
                self.edges[place], others = self._moves(*place)
                todo += [after for _, _, after in self.edges[place]] + others

    def _moves(self, name, belief, world):
        """(chance, cost, place) by the first matching rule, and the places to which the other rules lead."""
        step, task = self.steps[name], self.task
        if step.kind == "action":
            action, moves = task.action(step.action), []
            if not known_to_hold(action.precondition, belief):
                self.broken.add(name)
            for chance, cost, after, seen in weighted_results(action, world):
                alike = {a for w in belief for _, _, a, s in weighted_results(action, w) if s == seen}
                next_belief = frozenset({after} if task.fully_observable else alike)
                moves.append((chance, cost, (self.next[name, None], next_belief, after)))
            return moves, []
        if step.kind == "decision":
            tests = {rule.branch: all_of(read_literal(text, task) for text in rule.tests) for rule in step.rules}
            if any(len({holds(test, state) for state in belief}) > 1 for test in tests.values()):
                self.broken.add(name)
            places = [
                (self.next[name, branch], frozenset(state for state in belief if holds(test, state)), world)
                for branch, test in tests.items()
                if holds(test, world)
            ]
            return [(1, 0, places[0])], places[1:]
        if step.kind == "goal" and not known_to_hold(task.goal, belief):
            self.broken.add(name)
        return [(1, 0, (step.back_to, belief, world))] if step.kind == "again" else [], []

    def stuck(self):
        """The steps of the places from which no end can be reached."""
        stuck = {place for place, moves in self.edges.items() if moves}
        while free := {place for place in stuck if any(after not in stuck for _, _, after in self.edges[place])}:
            stuck -= free
        return {name for name, _, _ in stuck}

    def mean(self, gain, stop=None):
        """The mean sum of `gain(step, cost)` over a run, which ends at the step `stop` if it gets there."""
        total, mass = 0, self.roots
        while sum(mass.values()) > 1e-10:
            mass, before = {}, mass
            for place, weight in before.items():
                for chance, cost, after in self.edges[place] or [(1, 0, None)]:
                    total += weight * chance * gain(self.steps[place[0]], cost)
                    if after and place[0] != stop:
                        mass[after] = mass.get(after, 0) + weight * chance
        return total

    def worst(self, place=None):
        moves = self.edges[place] if place else [(1, 0, root) for root in self.roots]
        return max((cost + self.worst(after) for _, cost, after in moves), default=0)
