"""An icon for each kind of name."""

from functools import cache

from PySide6.QtGui import QIcon

from cassandra_gui import theme
from planner.authoring.domain_map import NEEDS, OBSERVES, PROVIDES, UNCERTAIN, UNDOES, UNOBSERVED, UNPROVIDED

_ICONS = {
    "keyword": ("code-parentheses", "blue"),
    "predicate": ("tag-outline", "teal"),
    "function": ("function-variant", "teal"),
    "variable": ("variable", "purple"),
    "object": ("cube-outline", "ink"),
    "type": ("shape-outline", "green"),
    "domain": ("book-outline", "ink"),
    "problem": ("flag-outline", "green"),
    "operator": ("cog-outline", "blue"),
    "source": ("dice-multiple-outline", "orange"),
    "outcome": ("dice-3-outline", "orange"),
    "error": ("close-circle", "red"),
    "warning": ("alert", "orange"),
    "note": ("information-outline", "blue"),
    "fix": ("lightbulb-on-outline", "accent"),
    NEEDS: ("circle-outline", "ink"),
    PROVIDES: ("plus-thick", "blue"),
    UNDOES: ("minus-thick", "red"),
    OBSERVES: ("eye", "green"),
    UNCERTAIN: ("dice-3", "orange"),
    UNPROVIDED: ("close-circle", "red"),
    UNOBSERVED: ("eye-off", "orange"),
    "section": ("format-list-bulleted", "muted"),
}


@cache
def kind_icon(kind: str) -> QIcon:
    return theme.icon(*_ICONS[kind])


def kind_role(kind: str) -> str:
    return _ICONS[kind][1]
