"""A recorded branch in the domain's own words."""

from planner.authoring.world.situation import Situation
from planner.belief.recording.history import Row, Stand
from planner.belief.wording import listed
from planner.belief.worlds.world import Node, World
from planner.task.masks import literals_in, opposite

_MOST_OBSERVATIONS = 4
_MOST_STEPS = 12


def observation(row: Row, world: World) -> str:
    """What sets the branch apart from its siblings. Of one fact out of many, the others' being false says nothing."""
    literals = literals_in(row.test)
    if len(literals) > 2:
        literals = [literal for literal in literals if not literal & 1] or literals
    return listed([world.task.text(literal) for literal in literals], "and", _MOST_OBSERVATIONS) or "From the start"


def trail(row: Row, world: World) -> str:
    """The last observations that lead to the branch."""
    above = row.lineage()[1:]
    seen = ["…"] * (len(above) > _MOST_OBSERVATIONS) + [observation(r, world) for r in above[-_MOST_OBSERVATIONS:]]
    return f"After {', '.join(seen)}" if seen else "From the start"


def steps(stand: Stand, world: World) -> str:
    own = [operation for operation in stand.operations if operation not in (world.start, world.wait)]
    return listed([" ".join(operation.action.call) for operation in own], "", _MOST_STEPS)


def worlds(row: Row, world: World) -> int:
    if row.belief is world.before_start:
        return sum(world.size(branch.belief) for branch in world.more_branches(row.belief, world.start))
    return world.size(row.belief)


def fate(stand: Stand, world: World) -> str:
    if stand.fate == "dead end":
        return f"dead end: {_why(stand, world)}"
    if stand.fate in ("rejoins", "again"):
        named = isinstance(stand.target, Node) and stand.target.operation is not world.wait
        step = " ".join(stand.target.operation.action.call) if isinstance(stand.target, Node) and named else "a step"
        return f"rejoins {step}" if stand.fate == "rejoins" else f"goes round again from {step}"
    return "gives up" if stand.fate == "given up" else stand.fate


def _why(stand: Stand, world: World) -> str:
    if not stand.fatal:
        return stand.why or "no way on from here is sure to reach the goal"
    trap = opposite(stand.fatal)
    # The goal's own literals are in every trap. The others say more.
    lacking = literals_in(trap & world.unsure or trap & ~world.goal.needs or trap)
    needs = listed([world.task.text(literal) for literal in lacking], "or", _MOST_OBSERVATIONS)
    return f"the goal would take {needs}, which nothing can bring about here"


def knowledge(row: Row, world: World) -> tuple[Situation, dict[str, tuple[str, ...]]]:
    """What the agent knows where the branch begins: for the World view, and as lists under headings."""
    task, known = world.task, row.belief.known
    unknown = [atom for atom in sorted(world.hidden) if not known >> 2 * atom & 3]
    literals = literals_in(known & (1 << 2 * len(task.atoms)) - 1)
    settled = sorted((literal for literal in literals if literal >> 1 in task.uncertain), key=lambda each: each & 1)
    true = [literal for literal in literals if not literal & 1]
    facts = {
        "Known on this branch": tuple(map(task.text, settled)),
        "Not known": tuple(str(task.atoms[atom]) for atom in unknown),
        "Other facts that hold": tuple(task.text(literal) for literal in true if literal >> 1 not in task.uncertain),
    }
    at_start = row.belief is world.before_start
    situation = Situation(
        trail(row, world), frozenset(map(task.text, true)), frozenset(facts["Not known"]), at_start=at_start
    )
    return situation, {heading: texts for heading, texts in facts.items() if texts}
