"""What the simulator shows after each step."""

from dataclasses import field

from planner.records import record


@record
class Fact:
    atom: str
    true: bool
    known: bool
    changed: bool
    """Its value, or the agent's knowledge of it, differs from the frame before."""


@record
class Frame:
    """The simulation after one step."""

    step: str | None
    """The id of the step just performed. None before the start step, and at an end with no goal step."""
    note: str
    facts: tuple[Fact, ...]
    """The atoms that can change and are true, are not known, or have just changed."""
    marks: dict[str, str]
    """By step id: done, current, skipped or failed."""
    contingency: dict[str, str]
    rule: int | None = None
    """The number of the decision-rule that fired."""
    ending: str = ""
    """Empty while there is more to do; then goal, gave-up or fault."""
    cost: float = 0.0
    """Of the steps performed so far."""
    seen: dict[str, bool] = field(default_factory=dict)
    """What the step just performed showed the agent: what it observed, and any outcome that is in sight."""
