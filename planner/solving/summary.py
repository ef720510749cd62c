"""What a search that found a plan says of it."""

from collections.abc import Sequence

from planner.plurals import counted
from planner.solving.findings import Finding
from planner.solving.result import describe
from planner.solving.stages import Situation


def summary(found: Sequence[Finding], now: Situation, proved: bool, cut_short: str, seconds: float) -> str:
    plan, verdict, engine = found[0]
    options, figures = now.options, engine.figures()
    sentences = [describe(plan, verdict)]
    if "mean_cost" not in plan.figures:
        missing = "costs" if "chance" in plan.figures else "chance and costs"
        sentences.append(f"Its {missing} would take too long to compute.")
    elif now.task.assumes_equal_chances and plan.count("decision"):
        sentences.append("Outcomes without chances are taken as equally likely.")
    sentences += now.remarks
    if options.best and proved:
        sentences.append("It is proved best.")
    elif options.best:
        sentences.append(f"It is the best so far, not proved best: {cut_short or 'the search can go no further'}.")
    elif verdict.gives_up and now.improver:
        sentences.append("No plan has a greater chance." if proved else "Another plan may have a greater chance.")
    if "generated" in figures:
        sentences.append(f"Searched {counted(figures['generated'], 'partial plan')} in {seconds:.1f} s.")
    else:
        engines = dict.fromkeys(stage.engine for stage in now.stages if stage.engine is not now.plan_space)
        beliefs = sum(each.figures()["expanded"] for each in engines)
        if beliefs or not now.start_from:
            sentences.append(f"Searched {counted(beliefs, 'belief')} in {seconds:.1f} s.")
    if options.plans > 1:
        sentences.append(f"Found {len(found)} of the {options.plans} plans asked for.")
    return " ".join(sentences)
