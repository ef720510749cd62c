"""A plan as both engines return it. It is plain text and numbers, so it draws without its domain.

Conditions are written `(p a)`, `(not (p a))` or `(know-if (p a))`. `docs/plan-format.md` says what a plan means.
"""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

StepKind: TypeAlias = Literal["start", "action", "decision", "again", "goal", "failure"]
PlanStatus: TypeAlias = Literal["solved", "partial", "incomplete"]

Labels: TypeAlias = dict[str, tuple[str, ...]]
"""Contingency labels (5.1.4): outcomes by source. YES needs one of them for every source named; NO, for any."""

Case: TypeAlias = dict[str, str]
"""Branches by decision id. It holds when every one of them was taken."""


@dataclass(frozen=True, slots=True)
class Rule:
    """A decision-rule. No tests is the paper's T."""

    tests: tuple[str, ...]
    branch: str
    outcomes: Labels = field(default_factory=dict)
    """The outcomes that the rule is meant for."""
    share: float | None = None
    """The share of the decision's performances in which this rule is the first to match."""
    also: Labels = field(default_factory=dict)
    """Other outcomes in which it can be the first to match."""


@dataclass(frozen=True, slots=True)
class StepEffect:
    postconditions: tuple[str, ...]
    conditions: tuple[str, ...] = ()
    """Its secondary preconditions. An unknown one reads `(unknown SOURCE OUTCOME)`."""
    yes: Labels = field(default_factory=dict)
    no: Labels = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Step:
    id: str
    kind: StepKind
    action: tuple[str, ...] = ()
    """The operator's name, then its arguments. In an incomplete plan an argument may be a variable."""
    when: tuple[Case, ...] = ({},)
    """The step is performed if one of these holds."""
    rules: tuple[Rule, ...] = ()
    take_all: bool = False
    """A fail-safe decision (6.5.5)."""
    source: str = ""
    """What a decision is about."""
    sources: tuple[str, ...] = ()
    """The sources that arise at this step, as `Plan.sources` names them, in the order of `Action.sources`."""
    yes: Labels = field(default_factory=dict)
    no: Labels = field(default_factory=dict)
    preconditions: tuple[str, ...] = ()
    effects: tuple[StepEffect, ...] = ()
    bindings: dict[str, str] = field(default_factory=dict)
    added: int | None = None
    """Its place in the order in which plan-space search added the steps."""
    back_to: str = ""
    """Of an `again` step: the step from which the agent goes on."""
    derived: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Each derived fact that it asks for, with the literals that the fact rests on."""
    duration: float | None = None
    """Of a durative action."""
    chance: float | None = None
    """That it is performed at all."""
    cost_to_come: float | None = None
    """The mean cost from here to an end, its own included."""

    @property
    def title(self) -> str:
        if self.kind == "action":
            return " ".join(self.action)
        if self.kind == "again":
            return f"again from {self.back_to}"
        return f"decide {self.source}".strip() if self.kind == "decision" else self.kind

    @property
    def senses(self) -> bool:
        return any(made.startswith("(know-if ") for effect in self.effects for made in effect.postconditions)


@dataclass(frozen=True, slots=True)
class Link:
    producer: str
    consumer: str
    condition: str
    yes: Labels = field(default_factory=dict)
    no: Labels = field(default_factory=dict)
    carried: bool = False
    """The condition is carried round a loop, so the producer need not be ordered before the consumer."""


@dataclass(frozen=True, slots=True)
class OpenCondition:
    step: str
    condition: str
    yes: Labels = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class UnsafeLink:
    link: int
    """An index into `Plan.links`."""
    threat: str
    """The id of the step that could clobber it."""


@dataclass(frozen=True, slots=True)
class Plan:
    status: PlanStatus
    steps: tuple[Step, ...]
    order: tuple[tuple[str, str], ...]
    """Pairs (before, after), whose transitive closure is the partial order."""
    links: tuple[Link, ...]
    open_conditions: tuple[OpenCondition, ...] = ()
    unsafe_links: tuple[UnsafeLink, ...] = ()
    sources: Labels = field(default_factory=dict)
    """Every source that a label names, with all its outcomes."""
    domain: str = ""
    problem: str = ""
    engine: str = ""
    figures: dict[str, float] = field(default_factory=dict)
    """The search's figures, and the plan's `chance`, `mean_cost` and `worst_cost` where they were computed."""
    observability: str = ""
    """`full` or `partial`: what the planner took the agent to see."""
    name: str = ""
    """The user's name for it."""
    arrangement: dict[str, dict[str, tuple[float, float]]] = field(default_factory=dict)
    """For each view, how far the user has dragged its nodes from their tidy places."""

    @property
    def loops(self) -> bool:
        return any(step.kind == "again" for step in self.steps)

    def count(self, kind: StepKind) -> int:
        return sum(step.kind == kind for step in self.steps)
