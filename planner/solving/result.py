"""What a search ends with."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from planner.engine import Reason
from planner.execution.verdict import Verdict
from planner.plan.listing import size
from planner.plan.measures import measures_text
from planner.plan.plan import Plan

ResultStatus: TypeAlias = Literal["solved", "partial", "no-plan", "limit", "stopped"]


@dataclass(frozen=True, slots=True)
class Result:
    status: ResultStatus
    message: str
    plans: tuple[Plan, ...] = ()
    """Verified and distinct: smallest first, or with `best`, best first."""
    verdicts: tuple[Verdict, ...] = ()
    reasons: tuple[Reason, ...] = ()
    """Why there is no plan."""
    best: Plan | None = None
    """When there is no plan, the incomplete one that came nearest."""
    figures: dict[str, float] = field(default_factory=dict)
    proved_best: bool = False
    """No plan that the options allow has a greater chance, or the same chance and a lower mean cost."""

    @property
    def plan(self) -> Plan | None:
        return self.plans[0] if self.plans else None


def describe(plan: Plan, verdict: Verdict) -> str:
    found = "Plan found" if plan.status == "solved" else "Plan found for some contingencies"
    return f"{found}: {size(plan)}. {verdict.message} {measures_text(plan)}".rstrip()
