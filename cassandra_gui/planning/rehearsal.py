"""The simulator's side in the planning process."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from time import perf_counter
from typing import TYPE_CHECKING

from cassandra_gui.planning.session import Session
from planner.authoring.world.situation import Situation
from planner.errors import LimitReached
from planner.execution.frame import Frame
from planner.execution.verdict import Trace
from planner.plan.order import CyclicOrder
from planner.plan.plan import Labels, Plan

if TYPE_CHECKING:
    from planner.execution.inspection import Inspection
    from planner.execution.simulator import Simulator

_MOST_REPLAYED = 2_000
"""Steps, in looking for a world in which a fact is otherwise. More would keep a click waiting for seconds."""
_PATIENCE = 5.0
"""Seconds for what is known at a step. Other questions wait meanwhile."""

_Draws = list[dict[str, str]]
"""The outcomes at each step of a run."""


@dataclass
class Rehearsal:
    simulator: "Simulator | None" = None
    frames: list[Frame] = field(default_factory=list)
    """One for each step so far."""
    picked: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Scene:
    frame: Frame
    notes: tuple[str, ...]
    """One for each step so far."""
    choices: Labels
    """The outcomes that the next step can have."""
    chances: dict[str, tuple[float, ...]]
    picked: dict[str, str]
    """The outcomes at the start, if the user has picked the hidden truth."""
    remark: str = ""


def begin(session: Session, plan: Plan, trace: Trace | None) -> Scene | str | None:
    """The scene before the first step, or at the end of `trace`; or why the plan cannot be run."""
    from planner.execution.program import Malformed
    from planner.execution.simulator import Simulator

    rehearsal = session.kept(Rehearsal)
    rehearsal.simulator, rehearsal.picked = None, {}
    try:
        rehearsal.simulator = Simulator(plan, session.task)
    except Malformed as fault:
        return f"This plan cannot be simulated: {fault}."
    rehearsal.frames = rehearsal.simulator.replay(trace) if trace else []
    return _scene(rehearsal)


def forward(session: Session, outcomes: dict[str, str], to_the_end: bool) -> Scene | None:
    rehearsal = session.kept(Rehearsal)
    if (simulator := rehearsal.simulator) is not None and not simulator.frame.ending:
        rehearsal.frames += simulator.finish(outcomes) if to_the_end else [simulator.forward(outcomes)]
        if to_the_end and not simulator.frame.ending:
            return _scene(rehearsal, "The plan has gone back very often, and is still going.")
    return _scene(rehearsal)


def back(session: Session, keep: int) -> Scene | None:
    """Keeps the first `keep` steps. A negative number counts from the end."""
    rehearsal = session.kept(Rehearsal)
    del rehearsal.frames[keep:]
    while rehearsal.simulator is not None and rehearsal.simulator.position > len(rehearsal.frames):
        rehearsal.simulator.back()
    return _scene(rehearsal)


def pick(session: Session, atom: str) -> Scene | None:
    """Runs the steps so far in a world that looks the same to the agent, and in which the atom is otherwise.

    Before the first step, it is to be true.
    """
    rehearsal = session.kept(Rehearsal)
    if (simulator := rehearsal.simulator) is None:
        return None
    wanted = not _holds(simulator.frame, atom)
    frames = rehearsal.frames or [simulator.forward(rehearsal.picked)]
    draws, choices = _draws_of(simulator, frames)
    trials = islice(_neighbours(draws, choices, atom), max(1, _MOST_REPLAYED // len(draws)))
    for trial in (draws, *trials):
        rehearsal.frames = _replay(simulator, trial)
        if _holds(simulator.frame, atom) == wanted and list(map(_note, rehearsal.frames)) == list(map(_note, frames)):
            rehearsal.picked = _draws_of(simulator, rehearsal.frames)[0][0]
            return _scene(rehearsal, f"Now {atom} is {'true' if wanted else 'false'}. The agent does not know it.")
    rehearsal.frames = _replay(simulator, draws)
    return _scene(rehearsal, f"Found no world with {atom} otherwise that fits what the agent has seen. Go back first.")


def _draws_of(simulator: "Simulator", frames: list[Frame]) -> tuple[_Draws, list[Labels]]:
    """With the choices at each step. The simulator ends where it began."""
    unknown = {fact.atom for fact in frames[-1].facts if not fact.known}
    simulator.restart()
    draws, choices = [], []
    for frame in frames:
        choices.append(simulator.choices())
        # Earlier entries win where not all can hold, so what the agent knows comes first.
        draws.append(
            {name: frame.contingency.get(name, "false") for name in sorted(choices[-1], key=unknown.__contains__)}
        )
        simulator.forward(draws[-1])
    return draws, choices


def _neighbours(draws: _Draws, choices: list[Labels], atom: str) -> Iterator[_Draws]:
    """The runs that differ in one outcome: first in the atom itself, then the later the sooner."""
    places = [(step, name) for step in reversed(range(len(draws))) for name in choices[step]]
    for step, name in sorted(places, key=lambda place: place[1] != atom):
        for outcome in (outcome for outcome in choices[step][name] if outcome != draws[step][name]):
            yield [*draws[:step], {name: outcome} | draws[step] | {name: outcome}, *draws[step + 1 :]]


def _replay(simulator: "Simulator", draws: _Draws) -> list[Frame]:
    simulator.restart()
    return [simulator.forward(outcomes) for outcomes in draws if not simulator.frame.ending]


def _holds(frame: Frame, atom: str) -> bool:
    return any(fact.true for fact in frame.facts if fact.atom == atom)


def _note(frame: Frame) -> str:
    return frame.note if frame.step is None else f"Step {frame.step}:  {frame.note}"


def _scene(rehearsal: Rehearsal, remark: str = "") -> Scene | None:
    if (simulator := rehearsal.simulator) is None:
        return None
    notes, picked = tuple(map(_note, rehearsal.frames)), {} if rehearsal.frames else rehearsal.picked
    return Scene(simulator.frame, notes, simulator.choices(), simulator.chances(), picked, remark)


@dataclass
class _Inspected:
    plan: Plan | None = None
    inspection: "Inspection | None" = None
    deadline: float = 0.0

    def tick(self) -> None:
        if perf_counter() > self.deadline:
            raise LimitReached("this would take too long")


def known_before(session: Session, plan: Plan, step: str) -> Situation | None:
    """What holds on every way to a step, and what on some. None if that cannot be said."""
    from planner.execution.program import Malformed
    from planner.execution.verifier import Verifier

    kept, task = session.kept(_Inspected), session.task
    kept.deadline = perf_counter() + _PATIENCE
    try:
        if kept.inspection is None or kept.plan != plan:
            kept.plan, kept.inspection = plan, Verifier(task, kept.tick).inspect(plan)
        found = kept.inspection.known_before(step)
    except (Malformed, CyclicOrder, LimitReached):
        kept.inspection = found = None
    if found is None:
        return None
    return Situation(f"Before step {step}: what is sure, whichever way led here.", found[0], found[1] - found[0])
