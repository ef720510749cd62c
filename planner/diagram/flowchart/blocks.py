"""A plan's state machine as the blocks of a flowchart. A run of steps without a branch is one block."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from planner.diagram.branches import Branches
from planner.diagram.drawing import Branch
from planner.diagram.flows import ENDS
from planner.plan.machine import State
from planner.plan.plan import Step


class Exit(NamedTuple):
    target: "Block"
    branch: str = ""
    back: bool = False


@dataclass(eq=False)
class Block:
    kind: Literal["run", "question", "terminal", "fold"]
    steps: list[Step]
    """Of a fold, those that it hides."""
    exits: list[Exit] = field(default_factory=list)
    folded: Branch = ("", "")
    faded: bool = False
    """No run of the chosen contingency comes here."""

    @property
    def onward(self) -> list["Block"]:
        return [way.target for way in self.exits if not way.back]


def blocks_of(states: list[State], branches: Branches, opened: frozenset[Branch]) -> list[Block]:
    """The start comes first, and every exit but a way back leads further down the list."""
    return _in_reading_order(_joined(_Unfolder(states, branches, opened).blocks))


def split(blocks: list[Block], most: int) -> list[Block]:
    """A copy, in which a run of more than `most` steps is several of equal length."""
    pieces: dict[Block, list[Block]] = {}
    for block in blocks:
        total = len(block.steps)
        count = -(-total // most) if block.kind == "run" else 1
        parts = (block.steps[total * n // count : total * (n + 1) // count] for n in range(count))
        pieces[block] = [Block(block.kind, steps, [], block.folded, block.faded) for steps in parts]
    for block, own in pieces.items():
        for piece, following in pairwise(own):
            piece.exits = [Exit(following)]
        own[-1].exits = [way._replace(target=pieces[way.target][0]) for way in block.exits]
    return [piece for own in pieces.values() for piece in own]


def fade(blocks: list[Block], taken: Mapping[str, set[str]]) -> None:
    """Fades the blocks that are not reached when each decision takes only these branches."""
    reached, waiting = set(blocks[:1]), blocks[:1]
    while waiting:
        block = waiting.pop()
        for way in block.exits:
            allowed = block.kind != "question" or way.branch in taken.get(block.steps[0].id, (way.branch,))
            if allowed and way.target not in reached:
                reached.add(way.target)
                waiting.append(way.target)
    for block in blocks:
        block.faded = block not in reached


class _Unfolder:
    """Makes a block for each state in sight, and one for each way into those that are folded away."""

    def __init__(self, states: list[State], branches: Branches, opened: frozenset[Branch]) -> None:
        self._states = states
        self._branches = branches
        visible = branches.visible(opened)
        self._hidden = [state.step.id in branches.steps and state.step.id not in visible for state in states]
        self._opened = opened
        self._made: dict[int, Block] = {}
        self._waiting: list[tuple[Block, int]] = []
        self.blocks: list[Block] = []
        self._hidden[0] = False
        self._block(0)
        while self._waiting:
            self._connect(*self._waiting.pop())

    def _block(self, number: int) -> Block:
        """Every way to an end gets an end of its own, which spares a long arrow."""
        state = self._states[number]
        if number not in self._made or state.step.kind in ENDS:
            terminal = state.step.kind in ("start", *ENDS)
            block = Block("terminal" if terminal else "question" if state.tests else "run", [state.step])
            self._made[number] = block
            self.blocks.append(block)
            self._waiting.append((block, number))
        return self._made[number]

    def _connect(self, block: Block, number: int) -> None:
        state = self._states[number]
        if state.step.kind == "again":
            block.exits = [Exit(self._block(target), back=True) for target in state.exits if not self._hidden[target]]
            return
        names = [rule.branch for rule in state.step.rules] if state.tests else [""] * len(state.exits)
        for branch, target in dict(zip(names, state.exits, strict=True)).items():
            way_in = (state.step.id, branch) if state.tests else None
            block.exits.append(
                Exit(self._fold(target, way_in) if self._hidden[target] else self._block(target), branch)
            )

    def _fold(self, first: int, way_in: Branch | None) -> Block:
        if way_in is None or way_in in self._opened:
            path = self._branches.path_to(self._states[first].step.id, set(self._branches.trunk))
            way_in = min(path - self._opened or path)
        fold = Block("fold", [], folded=way_in)
        self.blocks.append(fold)
        seen, waiting, beyond = {first}, [first], set[tuple[int, bool]]()
        while waiting:
            state = self._states[waiting.pop()]
            fold.steps.append(state.step)
            back = state.step.kind == "again"
            for target in state.exits:
                if not self._hidden[target]:
                    beyond.add((target, back))
                elif target not in seen and not back:
                    seen.add(target)
                    waiting.append(target)
        fold.exits = [Exit(self._block(target), back=back) for target, back in sorted(beyond)]
        return fold


def _joined(blocks: list[Block]) -> list[Block]:
    entries = Counter(way.target for block in blocks for way in block.exits)
    absorbed: set[Block] = set()
    for block in blocks:
        while block.kind == "run" and block not in absorbed and block.exits:
            following = block.exits[0].target
            if following.kind != "run" or entries[following] > 1:
                break
            block.steps += following.steps
            block.exits = following.exits
            absorbed.add(following)
    return [block for block in blocks if block not in absorbed]


def _in_reading_order(blocks: list[Block]) -> list[Block]:
    """A short branch follows its question at once, so that a cut between columns seldom parts them."""
    depth: dict[Block, int] = {}
    for block in reversed(_sorted(blocks, {})):
        depth[block] = (block.steps[0].kind != "again") + max((depth[other] for other in block.onward), default=0)
    return _sorted(blocks, depth)


def _sorted(blocks: list[Block], depth: dict[Block, int]) -> list[Block]:
    entries = Counter(target for block in blocks for target in block.onward)
    ready, found = [block for block in reversed(blocks) if not entries[block]], []
    while ready:
        found.append(ready.pop())
        for target in reversed(sorted(found[-1].onward, key=lambda other: depth.get(other, 0))):  # noqa: C413
            entries[target] -= 1
            if not entries[target]:
                ready.append(target)
    return found
