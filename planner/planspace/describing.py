"""Flaws and refinements in words, for the search tree and the workbench."""

from planner.planspace.conditions import Junction, Need, Unknown, atom_of
from planner.planspace.decisions import Decide
from planner.planspace.elements import Open, Threat
from planner.planspace.establish import Choose, NewStep, ReuseStep
from planner.planspace.failure import GiveUp
from planner.planspace.finishing import Instantiate, Place, Unbound, Unplaced
from planner.planspace.partial import PartialPlan
from planner.planspace.refining import Flaw, Refinement
from planner.planspace.resolve import Demote, ForbidClobberer, ForbidSupported, Preserve, Promote, Separate
from planner.planspace.wording import Wording, signed


def describe_flaw(plan: PartialPlan, flaw: Flaw) -> str:
    say = Wording(plan)
    if isinstance(flaw, Open):
        return f"Open condition {say.condition(flaw.condition, flaw.step)} of {say.step(flaw.step)}"
    if isinstance(flaw, Threat):
        link = flaw.link
        condition = say.condition(link.literal, link.consumer)
        text = f"Unsafe link {link.producer} -> {link.consumer} {condition}, threatened by {say.step(flaw.step)}"
        direct = flaw.effect in plan.steps[flaw.step].clobberings
        return text if direct else f"{text}, which needs or makes what cannot hold with it"
    if isinstance(flaw, Unbound):
        return f"Unbound variables in {say.step(flaw.step)}"
    if isinstance(flaw, Unplaced):
        return f"Only some outcomes of {say.source(flaw.source)} need {say.step(flaw.step)}"
    assert plan.branching
    names = say.outcomes(plan.branching.decisions[flaw.step].source)
    return f"In {say.step(flaw.step)}, the rule for {names[flaw.worse]} could give up in outcome {names[flaw.better]}"


def describe_refinement(plan: PartialPlan, refinement: Refinement, result: PartialPlan | None) -> str:
    """`result` is what the refinement makes of the plan, unless that is a dead end."""
    say = Wording(result or plan)
    match refinement:
        case NewStep(_, schema, _) if result is None:
            return f"New step of {schema.actions[0].operator.name}"
        case NewStep():
            return f"New {say.step(len(plan.steps))}"
        case ReuseStep(need, step, effect, unable):
            context = " and ".join(say.condition(part, step) for part in effect.conditions)
            supplied = f"Reuse {say.step(step)} for {say.condition(effect.literal, step)}"
            supplied += ", in the contingencies that allow it" if unable else ""
            return f"{supplied}, when {context}" if context else supplied
        case Choose(need, part):
            return f"Choose {say.condition(part, need.step)}"
        case Decide(need, source, _, literal, step, fail_safe, rejoin):
            kind = f"{'fail-safe ' if fail_safe else ''}decision"
            which = f"New {kind} about {say.source(source)}" if step is None else f"Reuse {kind} {step}"
            which += "" if fail_safe else f", testing {say.condition(literal, need.step)}"
            return f"{which}; the branches rejoin at {say.step(rejoin[0].consumer)}" if rejoin else which
        case Separate((link, step, effect)):
            return f"Separation: keep {say.condition(link.literal, link.consumer)} apart from what step {step} changes"
        case Demote((link, step, _)):
            return f"Demotion: {say.step(step)} before {say.step(link.producer)}"
        case Promote((link, step, _)):
            return f"Promotion: {say.step(step)} after {say.step(link.consumer)}"
        case ForbidSupported((link, step, _), condition):
            return f"Disable: rule out {say.step(link.consumer)} unless {say.condition(condition, step)}"
        case Preserve((_, step, _), condition):
            return f"Disable: require {say.condition(condition, step)} at {say.step(step)}"
        case ForbidClobberer((_, step, _)):
            return f"Disable: rule out {say.step(step)} wherever the link is needed"
        case Instantiate(step, instance):
            return f"Bind step {step} to {plan.steps[step].actions[instance]}"
        case Place(step, decision, after):
            place = f"Put {say.step(step)} {'after' if after else 'before'} {say.step(decision)}"
            return place if after else f"{place}, and perform it in every branch"
        case GiveUp(goal):
            return f"Give up goal {goal}"
        case _:
            assert plan.branching
            outcome = say.outcomes(plan.branching.decisions[refinement.step].source)[refinement.outcome]
            return f"Test {say.condition(refinement.literal, refinement.step)} in the rule for {outcome}"


def flaw_topic(plan: PartialPlan, flaw: Flaw) -> str:
    """What flaws of one kind have in common, whatever their steps and objects."""
    if isinstance(flaw, Open):
        return f"Open condition {_predicate(plan, flaw.condition)}"
    if isinstance(flaw, Threat):
        operator = plan.steps[flaw.step].actions[0].operator.name
        return f"Unsafe link {_predicate(plan, flaw.link.literal)}, threatened by {operator}"
    if isinstance(flaw, Unbound):
        return "Unbound variables"
    return "Step not placed before or after a decision" if isinstance(flaw, Unplaced) else "Overlapping rules"


def _predicate(plan: PartialPlan, need: Need) -> str:
    if isinstance(need, Unknown | Junction):
        return "(unknown ...)" if isinstance(need, Unknown) else "(or ...)"
    literal = need if isinstance(need, int) else need.literals[0]
    atom = plan.space.task.atoms[atom_of(literal)]
    return signed(literal, f"({atom.predicate}{' ...' if atom.arguments else ''})")
