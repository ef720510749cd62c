"""Collects the diagnostics of one text, domain or problem."""

from collections.abc import Iterable

from planner.errors import Diagnostic, Fix, Position, Severity
from planner.language.decoding import SourceText
from planner.language.nodes import Form, Node, Word
from planner.language.spelling import nearest

MOST_OF_A_SEVERITY = 100


class Report:
    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._counts = {"error": 0, "warning": 0, "note": 0}
        self._said: set[str] = set()

    def is_full(self, severity: Severity = "error") -> bool:
        return self._counts[severity] > MOST_OF_A_SEVERITY

    def add(self, severity: Severity, source: SourceText, position: Position, message: str, *fixes: Fix) -> None:
        if self.is_full(severity):
            return
        self._counts[severity] += 1
        if self.is_full(severity):
            message, fixes = f"there are more {severity}s from here on, which are not listed", ()
        message = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
        self.diagnostics.append(Diagnostic(severity, message, position, source.excerpt(position), fixes))

    def say(self, severity: Severity, node: Node, message: str, *fixes: Fix) -> None:
        self.add(severity, node.source, node.opening if isinstance(node, Form) else node.position, message, *fixes)

    def once(self, severity: Severity, node: Node, message: str, topic: str = "") -> None:
        """Says only the first message on a topic."""
        if (topic or message) not in self._said:
            self._said.add(topic or message)
            self.say(severity, node, message)

    def error(self, node: Node, message: str, *fixes: Fix) -> None:
        self.say("error", node, message, *fixes)

    def warning(self, node: Node, message: str, *fixes: Fix) -> None:
        self.say("warning", node, message, *fixes)

    def expected(self, what: str, node: Node) -> None:
        self.error(node, f"expected {what}, but found {node}")

    def refuse(self, node: Node, feature: str, detail: str = "") -> None:
        self.once("error", node, f"{feature} are not supported: {node} {detail}".rstrip(), feature)

    def duplicate(self, severity: Severity, kind: str, word: Word, first: Word) -> None:
        where = f"line {first.position.line}" if first.source is word.source else str(first.position)
        self.say(severity, word, f"duplicate {kind} {word}: it is already defined at {where}")

    def unknown(self, severity: Severity, word: Word, message: str, candidates: Iterable[str], *fixes: Fix) -> None:
        """Says that a name is not known, and suggests the candidate that is nearest."""
        if not self.is_full(severity):
            if (near := nearest(word.text, candidates)) is not None:
                message += f"; did you mean {near}?"
                fixes = (Fix(f"Change to {near}", word.position, near), *fixes)
            self.say(severity, word, message, *fixes)


def insertion(title: str, form: Form | None, text: str) -> tuple[Fix, ...]:
    """The fix that puts `text` at the end of a form, if there is such a form."""
    if form is None:
        return ()
    end = form.items[-1].end if form.items else form.start + 1
    return (Fix(title, form.source.position(end, end), " " * bool(form.items) + text),)
