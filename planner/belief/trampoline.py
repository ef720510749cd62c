"""Runs nested work a little at a time, on a stack of its own, so that a plan of any depth fits."""

from collections.abc import Generator
from typing import Any, Generic, TypeAlias, TypeVar

_T = TypeVar("_T")
Work: TypeAlias = Generator["Work[Any] | None", Any, _T]
"""Yields None where it can pause, or more work, whose result it is then sent."""


class Trampoline(Generic[_T]):
    def __init__(self, work: Work[_T]) -> None:
        self._stack: list[Work[Any]] = [work]
        self.result: _T | None = None

    @property
    def done(self) -> bool:
        return not self._stack

    def advance(self) -> bool:
        """Whether there is more to do."""
        stack = self._stack
        if stack:
            result, self.result = self.result, None
            try:
                if more := stack[-1].send(result):
                    stack.append(more)
            except StopIteration as done:
                stack.pop()
                self.result = done.value
        return bool(stack)
