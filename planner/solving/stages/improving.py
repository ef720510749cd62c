"""The stages that weigh chances and costs: saving what can be saved, and improving the plan in hand."""

from collections.abc import Iterator
from dataclasses import replace

from planner.engine import Engine
from planner.solving.findings import is_better
from planner.solving.stages.stage import Situation, Stage, after

# Showing that no plan is sure can take far longer than finding a likely one. The search for a sure plan gets so many
# beliefs before a likely plan is sought, and so many more once one is in hand.
_BEFORE_SALVAGE, _AFTER_SALVAGE = 3000, 15_000
# After so many beliefs with no likely plan, as many go into asking whether any luck reaches the goal.
_BEFORE_ANY_LUCK = 3000


def or_salvage(now: Situation, stage: Stage) -> Iterator[Stage]:
    """The stage. If giving up is allowed and the stage takes long, a likely plan is sought in between."""
    options, engine = now.options, stage.engine
    has_chances = any(source.chances for action in now.task.actions for source in action.sources)
    if not (options.allow_failure and now.is_chancy and (options.loops or options.best or has_chances)):
        yield stage
        return
    used_up = after(_BEFORE_SALVAGE, engine)
    stage.spent = lambda: not now.findings and used_up()
    yield stage
    if stage.ending != "spent":
        return
    yield from salvage(now, "A plan that saves every contingency is slow to come.")
    found = now.findings.in_hand
    if now.refusal or (found and now.improver and (now.improver.proved or not found.verdict.gives_up)):
        return
    reason = "A plan may still save every contingency."
    again = Stage(engine, reason, replaces=is_better, trial=bool(found), title=stage.title)
    if found:
        again.spent = after(_AFTER_SALVAGE, engine)
    yield again


def salvage(now: Situation, reason: str) -> Iterator[Stage]:
    """It ends soon after its first plan, and sooner if it proves that plan best."""
    engine = now.best_engine(replace(now.options, best=False))
    stage, used_up = _saving(engine, reason), after(_BEFORE_ANY_LUCK, engine)
    stage.spent = lambda: not now.findings and used_up()
    yield stage
    if stage.ending != "spent" or now.findings:
        return
    # Weighted beliefs can be endless, so only a search without weights shows that no luck reaches the goal.
    plain = now.belief_engine(now.options)
    trial = Stage(plain, "No likely plan has come yet. There may be none.", after(_BEFORE_ANY_LUCK, plain), trial=True)
    yield trial
    if trial.ending == "exhausted" and not now.findings:
        now.refusal = "There is no plan.", plain
    elif now.findings:
        yield from salvage(now, "A plan is in hand. Another may save a greater chance.")
    else:
        yield _saving(engine, "That is not settled, so the search for a likely plan goes on.")


def _saving(engine: Engine, reason: str) -> Stage:
    return Stage(engine, reason, trial=True, replaces=is_better, goes_on=True, as_it_is=True, title="Saving the most")


def improving(now: Situation) -> Iterator[Stage]:
    options, found = now.options, now.findings.in_hand
    if not found or (now.improver and now.improver.proved):
        return
    if options.best:
        engine, reason = now.best_engine(options), "A plan is in hand. Another may be better."
        yield Stage(engine, reason, replaces=is_better, goes_on=True, as_it_is=True, title="Improving")
    elif found.verdict.gives_up and not (now.improver or now.start_from) and found.engine is not now.plan_space:
        yield from salvage(now, "The plan gives up in some contingency. Another may save a greater chance.")
