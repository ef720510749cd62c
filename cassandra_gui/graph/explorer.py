"""Finding one's way in the drawn plan: selecting, folding, lighting, changing the view, and arranging."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.graph.easel import Easel
from cassandra_gui.graph.keys import Keys
from cassandra_gui.graph.painting import to_rect
from planner.diagram.arrangement import with_drag
from planner.diagram.drawing import Arrangement, View, ViewName
from planner.diagram.highlighting import steps_of
from planner.diagram.parts import Part, belongs, branches_at, step_part
from planner.diagram.reasons import Reasons
from planner.diagram.shapes import Point
from planner.plurals import counted

_MOST_REVEALED = 200
"""Of a lit chain's folded steps. More would unfold a whole large plan."""


class Explorer(Easel):
    activated = Signal(object)
    arranged = Signal(object)
    """What `Plan.arrangement` should now be."""

    def __init__(self, settings: View, parent: QWidget | None = None) -> None:
        super().__init__(settings, parent)
        self.keys = Keys(self.view)
        self.view.picked.connect(self._pick)
        self.view.activated.connect(self.activate)
        self.view.gestures.nudged.connect(self._nudge)
        self.keys.stepped_to.connect(self.select)
        self.keys.toggled.connect(self.toggle)

    @property
    def arrangement(self) -> Arrangement:
        own = self.plan.arrangement if self.plan else {}
        return own if self.settings.arrangement is None else self.settings.arrangement

    def set_contingency(self, outcomes: Mapping[str, str]) -> None:
        if outcomes != self.settings.contingency:
            folded = self.scene.drawing is not None and self.scene.drawing.hidden > 0
            self._pick(None)
            self.redraw(refit=folded, contingency=dict(outcomes), opened="some" if folded else self.settings.opened)

    def set_marks(self, marks: Mapping[str, str]) -> None:
        """By step id: done, current, skipped or failed."""
        self.scene.set_marks(marks)
        if (now := next((name for name, mark in marks.items() if mark in ("current", "failed")), None)) is not None:
            self._seek(step_part(now))

    def select(self, part: Part | None) -> None:
        """Selects a part, and unfolds and scrolls until it is in sight. One that the drawn plan lacks is ignored."""
        if part is not None and not (self.plan and belongs(part, self.plan)):
            return
        self._choose(part)
        if part is not None:
            self._seek(part)

    def toggle(self, part: Part) -> None:
        """Folds or unfolds a branch, or all those of a decision."""
        drawing, branches = self.scene.drawing, branches_at(part, self.plan) if self.plan else []
        if drawing is None or not branches:
            return
        self.view.hold()
        anchor = part if part.kind == "step" else Part("branch", *branches[0])
        if not drawing.opened.issuperset(branches):
            self.redraw(anchor=anchor, opened=drawing.opened.union(branches[1:]), unfold=branches[0])
        else:
            self.redraw(anchor=anchor, opened=drawing.opened.difference(branches))

    def activate(self, part: Part) -> None:
        if part.kind == "branch":
            self.toggle(part)
        elif part.kind not in ("fold", "signpost"):
            self.activated.emit(part)

    def use_view(self, name: ViewName) -> None:
        if (drawing := self.scene.drawing) is not None:
            reveal = steps_of(self.selection, self.plan) if self.selection and self.plan and drawing.hidden else ()
            self.redraw(refit=True, anchor=self.selection, name=name, opened="some", reveal=reveal)

    def light_chain(self, name: str) -> None:
        """From a step to the goals that it serves."""
        if self.plan is not None:
            self._light(Reasons(self.plan).chain_parts(name), f"Step {name} and what it serves")

    def follow(self, thing: str) -> None:
        if self.plan is not None:
            self._light(Reasons(self.plan).naming(thing), f"Following {thing}")

    def tidy(self) -> None:
        if (drawing := self.scene.drawing) is not None:
            self._arrange({name: nodes for name, nodes in self.arrangement.items() if name != drawing.view}, refit=True)

    def _light(self, parts: frozenset[Part], words: str) -> None:
        names = [step.id for step in self.plan.steps if step_part(step.id) in parts] if self.plan else []
        self.scene.light(parts)
        if folded := [name for name in names if self.scene.figure_of(step_part(name)) is None]:
            self.redraw(anchor=self.selection, reveal=tuple(folded[:_MOST_REVEALED]))
        self.said.emit(f"{words}: {counted(len(names), 'step')}. Esc clears.")

    def _nudge(self, node: str, by: Point) -> None:
        if (drawing := self.scene.drawing) is not None:
            self.view.hold()
            self._arrange(with_drag(self.arrangement, drawing, node, by))

    def _arrange(self, arrangement: Arrangement, refit: bool = False) -> None:
        self.redraw(refit, arrangement=arrangement)
        self.arranged.emit(arrangement)

    def _seek(self, part: Part) -> None:
        if self.plan is None or self._wanted is None or self._wanted.plan is not self.plan:
            return
        names = steps_of(part, self.plan)
        if (
            self.scene.drawing
            and self.scene.drawing.hidden
            and not all(self.scene.figure_of(step_part(n)) for n in names)
        ):
            self.redraw(anchor=step_part(names[-1]), reveal=names)
        elif (figure := self.scene.figure_of(part)) is not None:
            last = self.scene.figure_of(step_part(names[-1])) if figure.arrow else None
            self.view.bring_into_view(to_rect((last or figure).box))

    def _pick(self, part: Part | None) -> None:
        if part is not None and part.kind == "fold":
            self.toggle(part)
        elif part is not None and part.kind == "signpost":
            self.select(step_part(part.step))
        else:
            self._choose(part)
