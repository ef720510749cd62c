"""The stages that look for a plan without loops: the paper's algorithm where it can do, and else the belief engine."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import prod

from planner.engine import Engine, Unsupported
from planner.errors import InputError
from planner.solving.findings import Finding
from planner.solving.stages.improving import or_salvage
from planner.solving.stages.stage import Situation, Stage, after
from planner.task.conditions import conjuncts, leaves
from planner.task.task import Task

# What `auto` lets plan-space search generate, for each plan asked for. A partial plan costs its number of steps.
# More would give the paper's algorithm larger tasks, and delay every task that it cannot solve.
_PLAN_SPACE_BUDGET = 20_000
# Under uncertainty it succeeds early or hardly ever: the hardest example spends a third of this.
_UNCERTAIN_BUDGET = 8000
# Plan-space search has a branch for each contingency. With more than these at the start, `auto` does not try it.
_MOST_CONTINGENCIES = 32
# Nor with more parts of the goal, or literals in a derived fact: each refinement weighs every open condition.
_MOST_GOALS, _MOST_DERIVED = 200, 16
# Plan-space search counts the steps of a plan, not those of a run. In a plan of more actions than this, the belief
# engine gets so many beliefs to find runs that cost at most this share. A smaller gain is not worth the paper's labels.
_MOST_UNCHALLENGED, _CHALLENGE, _WORTHWHILE = 10, 2000, 0.85


def plan_space_alone(now: Situation) -> Iterator[Stage]:
    options = now.options
    if not (now.undecided and (options.engine == "plan-space" or options.classic or now.plan_space)):
        return
    why = "no refinement completes this partial plan" if now.plan_space else "the search is exhausted"
    try:
        engine = now.plan_space = now.plan_space or now.plan_space_engine(options)
    except Unsupported as refusal:
        raise InputError.at(now.task.problem.position, str(refusal)) from None
    used_up = _budget_of(engine, _PLAN_SPACE_BUDGET * options.plans)
    yield Stage(engine, spent=lambda: options.allow_failure and not now.findings and used_up())
    if options.allow_failure and not now.findings:
        # Plan-space search cannot show that no plan saves every contingency, so it gives up only on this proof.
        prover = now.belief_engine(replace(options, allow_failure=False))
        proof = Stage(prover, "Giving up needs a proof that no plan saves every contingency.", gives_plans=False)
        yield proof
        if proved := proof.ending == "exhausted":
            engine.permit_failure()
        yield Stage(engine, f"{'No' if proved else 'Some'} plan saves every contingency.")
    hint = " Plan-space search makes no loops; the default engine does, with --loops." if now.is_chancy else ""
    now.refusal = f"No plan found: {why}.{hint}", engine


def without_loops(now: Situation) -> Iterator[Stage]:
    if not now.undecided:
        return
    yield from plan_space_briefly(now)
    if now.undecided:
        engine = now.belief_engine(now.options)
        yield from or_salvage(now, Stage(engine, handed_over(now)))
        # A plan with loops that sometimes succeeds can be cut short to one without, which gives up.
        may_loop = now.is_chancy and not now.options.allow_failure
        hint = " without loops. With --loops, there may be one that tries again" if may_loop else ""
        now.refusal = f"There is no plan{hint}.", engine


def plan_space_briefly(now: Situation) -> Iterator[Stage]:
    options = now.options
    if options.engine != "auto" or not _suits_plan_space(now.task):
        return
    try:
        # Only a complete search may give up a contingency, so that is left to the belief engine.
        engine = now.plan_space = now.plan_space_engine(replace(options, allow_failure=False))
    except Unsupported:
        return
    budget = _UNCERTAIN_BUDGET if now.is_chancy or now.task.start.sources else _PLAN_SPACE_BUDGET
    yield Stage(engine, handed_over(now), _budget_of(engine, budget * options.plans), trial=True)
    found = now.findings.in_hand
    large = found and found.plan.count("decision") and found.plan.count("action") > _MOST_UNCHALLENGED
    if large and options.plans == 1:
        rival = now.belief_engine(replace(options, allow_failure=False))
        reason = "Plan-space search found a plan. Another may have shorter runs."
        yield Stage(rival, reason, after(_CHALLENGE, rival), trial=True, replaces=_far_cheaper)


def _suits_plan_space(task: Task) -> bool:
    if prod(len(each.outcomes) for each in task.start.sources) > _MOST_CONTINGENCIES:
        return False
    derived = [*task.derived, *(each for action in task.actions for each in action.derived)]
    meanings = {id(each.meaning): each.meaning for each in derived}.values()
    sizes = (sum(1 for _ in leaves(meaning)) for meaning in meanings)
    return len(conjuncts(task.goal)) <= _MOST_GOALS and all(size <= _MOST_DERIVED for size in sizes)


def handed_over(now: Situation) -> str:
    if not now.stages:
        return ""
    if now.stages[-1].engine is not now.plan_space:
        return "The old steps lead to no plan, so the search starts afresh."
    if now.stages[-1].ending == "spent":
        return "Plan-space search used up its budget."
    return "Plan-space search found no plan, which does not prove that there is none."


def _far_cheaper(new: Finding, old: Finding) -> bool:
    ours, theirs = (each.plan.figures.get("mean_cost") for each in (new, old))
    return ours is not None and theirs is not None and ours < theirs and ours <= _WORTHWHILE * theirs


def _budget_of(engine: Engine, budget: int) -> Callable[[], bool]:
    spent = charged = 0.0

    def used_up() -> bool:
        nonlocal spent, charged
        figures = engine.figures()
        spent += (figures["generated"] - charged) * figures["steps"]
        charged = figures["generated"]
        return spent >= budget

    return used_up
