"""A plan as a state machine: one way to perform it, in which each step says what comes next.

A plan leaves its order open and guards each step with a `when`. Here one allowed order is fixed, and the guards become
exits. Runs that have the same future share their states, so a step has several states only if what follows it depends
on a decision before it.
"""

from itertools import chain

from planner.plan.order import Order, members
from planner.plan.plan import Plan, Step
from planner.plan.progress import Control, Progress
from planner.records import record


class AmbiguousLoop(ValueError):
    """A way back names a step that is never reached, or after which the plan depends on how it was reached."""

    def __init__(self, step: Step) -> None:
        super().__init__(f"step {step.id} goes back to step {step.back_to}, which is not one place in the plan")
        self.step = step


@record
class State:
    step: Step
    exits: tuple[int, ...]
    """Indexes of states: one for each rule of a decision that tests, none at an end, and otherwise one."""

    @property
    def tests(self) -> bool:
        return self.step.kind == "decision" and not self.step.take_all


def machine_of(plan: Plan) -> list[State]:
    """The first state is the start. Every exit leads further down the list, except that of an `again` step.

    Raises AmbiguousLoop, and CyclicOrder.
    """
    order = Order(plan)
    by_id = {step.id: step for step in plan.steps}
    steps = [by_id[name] for name in order.sequence]
    control = Control(steps, order, goals=True)
    goals = sum(1 << number for number, step in enumerate(steps) if step.kind == "goal")
    unstated_goal = Step("goal", "goal")
    shared: dict[tuple[str, tuple[int, ...]], int] = {}
    built: list[State] = []
    futures: dict[int, int] = {}
    reached: dict[Progress, int] = {}
    opened: dict[Progress, tuple[Step, list[Progress]]] = {}

    def following(progress: Progress) -> tuple[Step, list[Progress]]:
        due, always = progress.due & ~goals, control.start.due
        # An open branch goes first: if other decisions came before its end, their branches would multiply.
        seed = next(chain(members(due & ~always), members(due)), None)
        if seed is None:
            return next((steps[number] for number in members(progress.due)), unstated_goal), []
        number = control.first(seed, due)
        if control.decisions >> number & 1:
            # What a branch waits for goes before the decision if it can, or each branch would have a copy of it.
            branches = futures.get(number) or futures.setdefault(number, control.possible(1 << number))
            free = (each for each in members(due & ~order.descendants[number]) if order.descendants[each] & branches)
            ready = (control.first(each, due) for each in free)
            number = next((each for each in ready if steps[each].kind == "action"), number)
        step = steps[number]
        if step.kind in ("failure", "again"):
            return step, []
        names = [rule.branch for rule in step.rules]
        taken = [[name] for name in names] if step.kind == "decision" and not step.take_all else [names]
        return step, [control.after(progress, number, some) for some in taken]

    todo = [control.start]
    while todo:
        progress = todo[-1]
        if progress in reached:
            todo.pop()
        elif progress not in opened:
            opened[progress] = following(progress)
            todo += opened[progress][1]
        else:
            step, after = opened.pop(progress)
            exits = tuple(reached[each] for each in after)
            reached[progress] = shared.setdefault((step.id, exits), len(built))
            if reached[progress] == len(built):
                built.append(State(step, exits))
    start = next((step for step in steps if step.kind == "start"), Step("start", "start"))
    return _from_the_start([*built, State(start, (reached[control.start],))])


def _from_the_start(built: list[State]) -> list[State]:
    """Reverses states that were built from the ends, and joins each way back to its step."""
    last = len(built) - 1
    places: dict[str, list[int]] = {}
    for number, state in enumerate(built):
        places.setdefault(state.step.id, []).append(number)
    states = []
    for state in reversed(built):
        exits = state.exits
        if state.step.kind == "again":
            exits = tuple(places.get(state.step.back_to, ()))
            if len(exits) != 1 or built[exits[0]].step.kind not in ("action", "decision"):
                raise AmbiguousLoop(state.step)
        states.append(State(state.step, tuple(last - number for number in exits)))
    return states
