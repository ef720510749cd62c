"""The stages that keep a given plan as far as it works, and plan the rest."""

from collections.abc import Iterator
from dataclasses import replace

from planner.plurals import counted
from planner.solving.stages.stage import Situation, Stage, after, in_any_case

# The beliefs for planning on from where the plan stops working, and for each other way to keep it. More keeps the old
# steps in harder cases, and delays the search that starts afresh.
_PLANNING_ON, _OTHERWISE = 100_000, 3000


def repairing(now: Situation) -> Iterator[Stage]:
    if (old := now.start_from) is None:
        return
    from planner.solving.repair import Examination, Repair

    options = replace(now.options, loops=now.is_chancy and (now.options.loops or old.loops))
    examination = Examination(now.task, old, options.allow_failure, now.tick)
    yield Stage(examination, replaces=in_any_case, as_it_is=True, title="Checking the given plan")
    if now.findings:
        now.remarks.append("The given plan works as it is.")
        return
    sure = replace(options, allow_failure=False)
    ways = [(reason, keeping, sure) for reason, keeping in examination.ways()]
    if options.allow_failure:
        ways.insert(2, ("No plan that keeps the old steps saves every contingency.", ways[1][1], options))
    for number, (reason, keeping, chosen) in enumerate(ways):
        compiled = keeping()
        for loops in (False, True) if chosen.loops and not chosen.allow_failure else (False,):
            engine = Repair(compiled, chosen, loops)
            budget = _PLANNING_ON if number == 1 and loops == chosen.loops else _OTHERWISE + 20 * len(old.steps)
            why = "It may have to try again." if loops else reason
            spent = after(budget, engine)
            yield Stage(engine, why, spent, trial=True, replaces=in_any_case, as_it_is=True, title="Repairing")
            if found := now.findings.in_hand:
                kept, given = examination.kept_in(found.plan), old.count("action")
                now.remarks += [f"It keeps {kept} of the {counted(given, 'action')} given."] * bool(given)
                return
    now.remarks.append("The given plan could not be kept, so the search started afresh.")
