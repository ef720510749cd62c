"""The best plan so far, which all the searches share."""

from planner.belief.best.effort import Pausing
from planner.belief.best.model.process import Process
from planner.belief.best.policies.controllers import children, controller
from planner.belief.best.policies.graph import Vertex, reached
from planner.belief.best.values import FAILURE, Value, better
from planner.belief.worlds.world import Choice, Node


class Incumbent:
    def __init__(self, process: Process) -> None:
        """At first it gives up at once."""
        world = process.world
        self._process = process
        self.root: Node | None = Node(world.start, (Choice(0, Node(world.failure, (), 0)),), 0)
        """None if only the value of the plan is known."""
        self.value: Value = FAILURE
        self.size = 0

    def offer(self, start: Vertex) -> Pausing[bool]:
        """Takes the plan that follows the choices from there, if that is better."""
        if not better(start.value, self.value):
            return False
        root = yield from controller(start, self._process)
        # Another search may have had its turn meanwhile.
        if taken := better(start.value, self.value):
            self.root, self.value, self.size = root, start.value, sum(1 for _ in reached(root, children))
        return taken
