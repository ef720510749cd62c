"""The things in a plan that can be pointed at."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

PartKind: TypeAlias = Literal["step", "link", "open", "unsafe", "order", "branch"]


@dataclass(frozen=True, slots=True)
class Part:
    kind: PartKind
    step: str = ""
    """A step, the earlier step of an ordering, or the decision of a branch."""
    other: str = ""
    """The later step of an ordering, or the name of a branch."""
    index: int = -1
    """The place of a link, an open condition or an unsafe link in the plan's list of them."""
