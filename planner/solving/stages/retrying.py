"""The stages for a plan that may try again. A small task that has a plan without loops still gets that one."""

from collections.abc import Iterator
from dataclasses import replace

from planner.solving.stages.first_plan import handed_over, plan_space_briefly
from planner.solving.stages.improving import or_salvage, salvage
from planner.solving.stages.stage import Situation, Stage, after, in_any_case

# The search for a plan without loops may weigh so many actions in all, and at most so many beliefs. More would spare
# larger tasks a loop, and delay every task that needs one.
_ACTIONS_WEIGHED, _MOST_BELIEFS, _FEWEST_BELIEFS = 30_000, 1000, 50
# Where the agent must look, that search goes first, and earns more beliefs for each that it solves.
_BELIEFS_AT_FIRST, _BELIEFS_EARNED = 300, 20


def with_loops(now: Situation) -> Iterator[Stage]:
    options = now.options
    if not (now.undecided and options.loops and now.is_chancy):
        return
    # Where the agent sees everything, the search with loops is the fastest of all, but it finds only one plan.
    loops_first = now.task.fully_observable and options.plans == 1
    if not loops_first:
        yield from _no_loop_briefly(now)
    if not now.undecided:
        return
    engine = now.cyclic_engine()
    reason = handed_over(now) if loops_first else _gave_way(now)
    yield from or_salvage(now, Stage(engine, reason, title="Search with loops"))
    if loops_first and (found := now.findings.in_hand) and found.engine is engine and found.plan.loops:
        yield from _no_loop_instead(now)
    if now.undecided and options.allow_failure and not now.improver:
        yield from salvage(now, "No plan saves every contingency, even with loops.")
    if now.undecided and (not engine.proved or (options.allow_failure and not (now.improver and now.improver.proved))):
        yield Stage(now.belief_engine(options), "The search with loops found no plan.")
    proved = "There is no plan, even with loops."
    now.refusal = proved if engine.proved else "There is no plan without loops, and none was found with them.", engine


def _no_loop_briefly(now: Situation) -> Iterator[Stage]:
    yield from plan_space_briefly(now)
    if now.undecided:
        engine = now.belief_engine(replace(now.options, allow_failure=False))

        def spent() -> bool:
            figures = engine.figures()
            return not now.findings and figures["expanded"] >= _BELIEFS_AT_FIRST + _BELIEFS_EARNED * figures["solved"]

        yield Stage(engine, handed_over(now), spent, trial=True)


def _gave_way(now: Situation) -> str:
    if now.stages[-1].ending == "exhausted":
        return "There is no plan without loops."
    return "The search for a plan without loops used up its budget."


def _no_loop_instead(now: Situation) -> Iterator[Stage]:
    beliefs = min(_MOST_BELIEFS, _ACTIONS_WEIGHED // len(now.task.actions))
    if beliefs >= _FEWEST_BELIEFS and not now.options.best:
        engine = now.belief_engine(replace(now.options, allow_failure=False))
        reason = "The plan found has a loop. Another may do without."
        yield Stage(engine, reason, after(beliefs, engine), trial=True, replaces=in_any_case)
