"""A text on its way through one gesture. It loses no comment, and is refused if it would gain an error."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from planner.authoring.design.model import ProblemDesign
from planner.authoring.design.reading import read_design
from planner.authoring.edits import Edit, Refused, apply, column, difference, in_order
from planner.authoring.world import notes
from planner.authoring.world.model import Way
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.language.reading import read
from planner.language.syntax import parse


class Draft:
    def __init__(self, sources: Sequence[SourceText], name: str) -> None:
        """The last source holds the problem of this name."""
        self._sources, self._name = sources, name
        self.text = sources[-1].text
        self._said_anew = False

    @cached_property
    def problem(self) -> ProblemDesign:
        """As the text is now."""
        problems = read_design(self._source, self._sources[:-1]).problems
        found = next((problem for problem in problems if fold(problem.name) == fold(self._name)), None)
        if found is None:
            raise Refused("This problem can be changed only in its text.")
        return found

    def change(self, edits: Iterable[Edit]) -> None:
        self._said_anew = True
        self._take([self._with_comments(edit) for edit in in_order(edits)])

    def note(self, places: Mapping[str, complex | None], ways: Mapping[str, Way | None] | None = None) -> None:
        self._take(notes.change(self.problem.form, places, ways or {}))

    def edits(self) -> list[Edit]:
        """Of the original text. Raises Refused."""
        if self._said_anew and (errors := _errors([*self._sources[:-1], self._source])):
            for message in errors - _errors(self._sources):
                raise Refused(f"That would be an error: {message}.")
        return [difference(self._sources[-1].text, self.text)]

    @property
    def _source(self) -> SourceText:
        return SourceText(self._sources[-1].file, self.text)

    def _take(self, edits: Sequence[Edit]) -> None:
        if edits:
            self.text = apply(self.text, edits)
            vars(self).pop("problem", None)

    def _with_comments(self, edit: Edit) -> Edit:
        going = self.text[edit.start : edit.end]
        comments = parse(SourceText("", going)).comments if set(going) & set(';#"') else []
        margin = " " * column(self.text, edit.start)
        return Edit(
            edit.start, edit.end, edit.text + "".join(f" {going[start:end]}\n{margin}" for start, end in comments)
        )


def _errors(sources: Sequence[SourceText]) -> Counter[str]:
    return Counter(found.message for found in read(sources).diagnostics if found.severity == "error")
