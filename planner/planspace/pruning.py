"""The refinements that the search passes over although they are sound, each with its reason."""

from math import inf

from planner.planspace.conditions import Junction
from planner.planspace.decisions import Decide
from planner.planspace.failure import GiveUp
from planner.planspace.finishing import Place
from planner.planspace.partial import PartialPlan
from planner.planspace.ranking import size
from planner.planspace.refining import Refinement

_OUT_OF_TURN = "outcomes are handled in order, and this plan is reached that way (6.3)"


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

    def reason(self, plan: PartialPlan, refinement: Refinement, child: PartialPlan) -> str:
        if self.longest < inf and size(child) > self.longest:
            return "it is far longer than a plan that has been found"
        if not child.branching:
            return ""
        if isinstance(refinement, Decide) and self._in_order:
            need, passed_over = refinement.need, child.branching.passed_over
            if passed_over and self._first_only:
                return _OUT_OF_TURN
            supplies = need.serves is not None and need.serves.producer == need.step
            if supplies and any(source is refinement.source and plan.label(need) <= own for source, own in passed_over):
                return _OUT_OF_TURN
        elif isinstance(refinement, GiveUp):
            if not (self.may_give_up or self._space.costs.is_hopeless(plan.performed(refinement.goal), self._goal)):
                return "the goal may yet be reached in this contingency"
        elif isinstance(refinement, Place) and not refinement.after and plan.steps[refinement.step].kind == "action":
            return "the step can follow the decision, and then only the branches that need it perform it"
        return ""
