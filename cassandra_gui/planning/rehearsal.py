"""The simulator's side in the planning process."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cassandra_gui.planning.session import Session
from planner.execution.frame import Frame
from planner.execution.verdict import Trace
from planner.plan.plan import Labels, Plan

if TYPE_CHECKING:
    from planner.execution.simulator import Simulator


@dataclass(frozen=True)
class Rehearsal:
    simulator: "Simulator"
    notes: list[str]


@dataclass(frozen=True)
class Scene:
    frame: Frame
    notes: tuple[str, ...]
    """One for each step so far."""
    choices: Labels
    """The outcomes that the next step can have."""


def begin(session: Session, plan: Plan, trace: Trace | None) -> Scene | str:
    """The scene before the first step, or at the end of `trace`; or why the plan cannot be run."""
    from planner.execution.program import Malformed
    from planner.execution.simulator import Simulator

    session.rehearsal = None
    try:
        simulator = Simulator(plan, session.task)
    except Malformed as fault:
        return f"This plan cannot be simulated: {fault}."
    session.rehearsal = Rehearsal(simulator, list(map(_note, simulator.replay(trace))) if trace else [])
    return _scene(session.rehearsal)


def forward(session: Session, outcomes: dict[str, str], to_the_end: bool) -> Scene | None:
    if (rehearsal := session.rehearsal) is None:
        return None
    while not rehearsal.simulator.frame.ending:
        rehearsal.notes.append(_note(rehearsal.simulator.forward(outcomes)))
        if not to_the_end:
            break
    return _scene(rehearsal)


def back(session: Session, keep: int) -> Scene | None:
    """Keeps the first `keep` steps. A negative number counts from the end."""
    if (rehearsal := session.rehearsal) is None:
        return None
    del rehearsal.notes[keep:]
    while rehearsal.simulator.position > len(rehearsal.notes):
        rehearsal.simulator.back()
    return _scene(rehearsal)


def _note(frame: Frame) -> str:
    return frame.note if frame.step is None else f"Step {frame.step}:  {frame.note}"


def _scene(rehearsal: Rehearsal) -> Scene:
    return Scene(rehearsal.simulator.frame, tuple(rehearsal.notes), rehearsal.simulator.choices())
