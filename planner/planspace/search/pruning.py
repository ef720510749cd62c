"""The refinements that the search passes over although they are sound, each with its reason."""

from math import inf

from planner.planspace.partial.conditions import Junction
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.refinements.decisions import Decide
from planner.planspace.refinements.failure import GiveUp
from planner.planspace.refinements.finishing import Place
from planner.planspace.refinements.refining import Refinement, adds_nothing
from planner.planspace.search.ranking import size


class Pruning:
    def __init__(self, root: PartialPlan) -> None:
        self._space = space = root.space
        self._goal = Junction(True, space.goal.preconditions)
        self.may_give_up = False
        """Even where the goal is not plainly out of reach."""
        self.longest = inf
        """The most steps that an alternative to the plans found may have."""
        self._in_order = not root.links
        # If an earlier outcome's branch relies on no outcome, it is a plan by itself and the decision is needless.
        self._first_only = self._in_order and space.options.plans == 1 and not space.options.allow_failure

    def reason(self, plan: PartialPlan, refinement: Refinement) -> str:
        """Why the search passes over the refinement, if it does."""
        if size(plan) >= self.longest and not adds_nothing(refinement):
            return "it is far longer than a plan that has been found"
        if isinstance(refinement, Decide):
            if self._in_order and self._is_out_of_turn(plan, refinement):
                return "outcomes are handled in order, and this plan is reached that way (6.3)"
        elif isinstance(refinement, GiveUp):
            if not (self.may_give_up or self._space.costs.is_hopeless(plan.performed(refinement.goal), self._goal)):
                return "the goal may yet be reached in this contingency"
        elif isinstance(refinement, Place) and not refinement.after and plan.steps[refinement.step].kind == "action":
            return "the step can follow the decision, and then only the branches that need it perform it"
        return ""

    def _is_out_of_turn(self, plan: PartialPlan, decide: Decide) -> bool:
        """The first branch to be planned is that of the first outcome whose branch uses one of its effects."""
        need, label = decide.need, plan.label(decide.need)
        if self._first_only:
            present = label.outcomes(decide.source)
            return not present & -present & decide.outcomes
        link = need.serves
        supplies = link is not None and link.producer == need.step and link.consumer != decide.step
        passed_over = plan.branching.passed_over if plan.branching and supplies else ()
        return any(source is decide.source and label <= own for source, own in passed_over)
