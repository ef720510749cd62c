"""What the verifier says of a plan."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Move:
    """One step performed: its id, the outcome numbers of its sources, and the number of the rule followed."""

    step: str
    outcomes: tuple[int, ...] = ()
    rule: int | None = None


@dataclass(frozen=True, slots=True)
class Trace:
    """One execution, which the simulator can replay."""

    constrained: frozenset[int]
    """The atoms of `Task.constrained` that are true at first."""
    outcomes: tuple[int, ...]
    """Those of the start step."""
    moves: tuple[Move, ...]
    endless: tuple[str, ...] = ()
    """The steps of a loop that this world never leaves, if the moves end by going once round one."""


@dataclass(frozen=True, slots=True)
class Counterexample:
    step: str
    condition: str
    contingency: dict[str, str] = field(default_factory=dict)
    trace: Trace | None = None
    """It ends with the step that fails. None if the fault is in the plan's form, not in an execution."""
    loop: tuple[str, ...] = ()
    """The steps of a loop that never ends, if that is the fault."""


@dataclass(frozen=True, slots=True)
class Verdict:
    valid: bool
    message: str
    contingencies: int = 0
    """How many combinations of an initial state and of the outcomes of the steps performed the proof covers.

    It is 0 for a plan with loops, which has no end of them.
    """
    gives_up: bool = False
    counterexample: Counterexample | None = None
