"""The line of the paper's Figures 13 to 15 by which the search takes up a flaw, or repairs it."""

from planner.planspace.partial.elements import Open, Threat
from planner.planspace.refinements.decisions import Decide
from planner.planspace.refinements.establish import Choose, NewStep, ReuseStep
from planner.planspace.refinements.failure import Discriminate, GiveUp
from planner.planspace.refinements.refining import Flaw, Refinement
from planner.planspace.refinements.resolve import Demote, ForbidClobberer, ForbidSupported, Preserve, Promote, Separate

_UNPRINTED = "Beyond the printed algorithm"
_LINES: dict[type, str] = {
    Separate: "Figure 14, step 2",
    Demote: "Figure 14, step 3",
    Promote: "Figure 14, step 4",
    Preserve: "Figure 14, step 5a",
    ForbidClobberer: "Figure 14, step 5b",
    ForbidSupported: "Figure 14, step 5c",
    ReuseStep: "Figure 15, EstablishPre step 2",
    NewStep: "Figure 15, EstablishPre step 3",
    Choose: "Section 3, a disjunctive condition",
    GiveUp: "Section 6.5.6",
    Discriminate: "Section 6.5.6",
    Threat: "Figure 13, step 3",
    Open: "Figure 13, step 4",
}


def cite_flaw(flaw: Flaw) -> str:
    return _LINES.get(type(flaw), _UNPRINTED)


def cite_refinement(refinement: Refinement) -> str:
    if isinstance(refinement, Decide):
        line = f"Figure 15, EstablishUnk step {2 if refinement.step is None else 3}"
        return line + (", with Section 6.5.5" if refinement.fail_safe else "")
    return _LINES.get(type(refinement), _UNPRINTED)
