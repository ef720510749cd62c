"""`record`: a dataclass for values that the package keeps to itself.

A frozen dataclass compiles six methods when its module is imported, which made up a third of the time of a small task.
A record compiles one, and is quicker to make too. It is mypy, not Python, that refuses a change to its fields, so the
classes of the public interface stay frozen dataclasses.
"""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: _Class) -> _Class:
    """Gives slots, and equality and a hash by the fields."""
    made: Any = dataclass(slots=True, eq=False, repr=False)(cls)
    compared = attrgetter(*(each.name for each in fields(made) if each.compare))
    shown = {each.name: attrgetter(each.name) for each in fields(made) if each.repr}

    def equals(self: object, other: object) -> bool:
        return self.__class__ is other.__class__ and compared(self) == compared(other)

    made.__eq__ = equals
    made.__hash__ = lambda self: hash(compared(self))
    made.__repr__ = lambda self: f"{cls.__name__}({', '.join(f'{name}={get(self)!r}' for name, get in shown.items())})"
    return made  # type: ignore[no-any-return]
