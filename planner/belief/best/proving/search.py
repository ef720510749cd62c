"""What the searches with bounds have in common."""

from abc import ABC, abstractmethod
from enum import Enum

from planner.belief.best.effort import Pausing
from planner.belief.best.model.process import Process
from planner.belief.best.policies.graph import Vertex
from planner.belief.best.proving.bounds import Bounds
from planner.belief.best.values import SUCCESS, Value
from planner.belief.worlds.world import Node


class Obstacle(Enum):
    """Why a search ended with no proof."""

    ROOM = "A proof needs more memory than the limit allows."
    WEIGHTS = "Some beliefs have too many states to weigh, or chances that shift with every try."
    NO_LOOPS = "Without loops, one more try can always be a little better. Allow loops for the best plan."


class BoundedSearch(ABC):
    def __init__(self, process: Process, bounds: Bounds, room: int, weight: float = 1.0) -> None:
        """It keeps at most `room` situations. A `weight` above 1 on the bounds finds a plan sooner, but no proof."""
        self._process, self._bounds, self._room, self._weight = process, bounds, room, weight
        self._effort = process.effort
        self._goal = Node(process.world.goal, (), 0)
        self._exact = weight == 1
        """Nothing has been left out so far."""
        self.bound: Value = SUCCESS
        """No plan is better."""
        self.obstacle: Obstacle | None = None

    @abstractmethod
    def run(self) -> Pausing[Vertex | None]:
        """The start of the plan that it ends with, if any. That is the best one if its value is `bound`."""

    def _lose_proof(self) -> None:
        self._exact, self.obstacle = False, Obstacle.WEIGHTS
