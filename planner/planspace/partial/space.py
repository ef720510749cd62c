"""The space of partial plans for one task: what all of them share."""

from planner.engine import Options, Unsupported
from planner.planspace.partial.additive_heuristic import Costs
from planner.planspace.partial.conditions import UNMEETABLE, Unknown
from planner.planspace.partial.labels import Source
from planner.planspace.partial.mutexes import Mutexes
from planner.planspace.partial.schemas import Compiler, Effect, Schema
from planner.task.task import Task


class Space:
    def __init__(self, task: Task, options: Options) -> None:
        if task.constrained:
            raise Unsupported(
                "the initial constraints overlap in too many ways to list as the outcomes of independent sources, "
                "which plan-space search needs; the belief engine can take this task"
            )
        self.task = task
        self.options = options
        compiler = Compiler(task)
        self.hidden = compiler.hidden
        self.uncertain = any(action.sources for action in (task.start, *task.actions))
        self.start = compiler.start()
        self.goal = compiler.goal()
        ground = [schema for schema in map(compiler.ground, task.actions) if UNMEETABLE not in schema.preconditions]
        self.lifted = options.lifted or options.classic
        self.mutexes = None if self.lifted else Mutexes(self.start, ground, self.goal)
        if self.mutexes:
            ground = [schema for schema in ground if self.mutexes.allow(schema.preconditions)]
        self.costs = Costs(len(task.atoms), self.start, ground, self.hidden, fail_safe=not options.classic)
        self.operators: dict[int, list[tuple[Schema, Effect]]] = {}
        """The effects that a new step could have, by each literal that they can establish."""
        for schema in compiler.lifted(ground) if self.lifted else ground:
            for literal, effects in schema.establishes.items():
                self.operators.setdefault(literal, []).extend((schema, effect) for effect in effects)
        self._sources: dict[tuple[int, int, int], Source] = {}

    def source(self, step: int, unknown: Unknown) -> Source:
        """Each step has its own sources (2.1.1)."""
        key = (step, unknown.source, unknown.size)
        if key not in self._sources:
            self._sources[key] = Source(*key)
        return self._sources[key]
