"""Finds the domains and problems among the top-level forms of a text."""

from bisect import bisect_right
from dataclasses import replace
from typing import NamedTuple

from planner.errors import Diagnostic
from planner.language import vocabulary
from planner.language.nodes import Form, Node, Word
from planner.language.reporting import Report
from planner.language.spelling import nearest
from planner.language.syntax import Tree

_KINDS = ("domain", "problem")
_EXPECTED = "(define (domain NAME) ...) or (define (problem NAME) ...)"


class Definition(NamedTuple):
    kind: str
    name: Word
    form: Form
    report: Report


def definitions_in(tree: Tree) -> tuple[list[Definition], list[Diagnostic]]:
    """The definitions, each with the faults inside it, and the faults that lie in none of them."""
    loose = Report()
    found: list[Definition] = []
    first: dict[tuple[str, str], Definition] = {}
    for node in tree.forms:
        if (definition := _definition(node, loose)) is not None:
            found.append(definition)
            earlier = first.setdefault((definition.kind, definition.name.key), definition)
            if earlier is not definition:
                definition.report.duplicate("error", definition.kind, definition.name, earlier.name)
    for fault in tree.diagnostics:
        index = bisect_right(found, fault.position.start, key=lambda each: each.form.start) - 1
        inside = index >= 0 and fault.position.start < found[index].form.end
        (found[index].report if inside else loose).diagnostics.append(fault)
    if not found and not any(each.severity == "error" for each in loose.diagnostics):
        fault_text = "has no domain or problem" if tree.source.text.strip() else "is empty"
        loose.add("error", tree.source, tree.source.position(0, 0), f"this file {fault_text}; expected {_EXPECTED}")
    return found, loose.diagnostics


def _definition(node: Node, report: Report) -> Definition | None:
    if isinstance(node, Word):
        if node.text.startswith(("#+", "#-")):
            report.once("note", node, f"skipped the Lisp reader conditional {node}")
        else:
            report.once("error", node, f"expected {_EXPECTED}, but found {node}; a comment starts with ;", "loose")
        return None
    title = node.items[1] if len(node.items) > 1 else None
    if node.head != "define":
        if node.first and node.first.is_keyword:
            report.error(node, f"{node} is outside any define; a closing bracket before it may be one too many")
        elif node.first and isinstance(title, Form) and title.head in _KINDS and nearest(node.head, ["define"]):
            report.unknown("error", node.first, f"expected define, but found {node.first}", ["define"])
        elif (domain := _old_domain(node)) is not None:
            return domain
        else:
            report.once("note", node, f"skipped {node}, which is not a define")
        return None
    if not isinstance(title, Form) or title.first is None:
        report.error(title or node, f"expected {_EXPECTED}")
    elif title.head in vocabulary.REFUSED_SECTIONS:
        report.refuse(title, vocabulary.REFUSED_SECTIONS[title.head])
    elif title.head not in _KINDS:
        report.unknown("error", title.first, f"expected domain or problem, but found {title.first}", _KINDS)
    elif len(title.items) == 2 and isinstance(name := title.items[1], Word) and name.is_name:
        return Definition(title.head, name, node, Report())
    else:
        report.error(title, f"expected one name, as in ({title.head} NAME)")
    return None


def _old_domain(form: Form) -> Definition | None:
    """Early UCPOP wrote a domain as `(defun NAME () (reset-domain) (define (operator NAME) ...) ...)`."""
    if form.head != "defun" or len(form.items) < 4 or not isinstance(name := form.items[1], Word):
        return None
    sections: list[Node] = []
    for item in form.items[3:]:
        match item:
            case Form(head="define", items=[_, Form(first=Word(key=kind)) as title, *keys]):
                keyword = Word(f":{kind}", f":{kind}", title.start, form.source)
                sections.append(replace(item, items=[keyword, *title.items[1:], *keys]))
            case Form(head="reset-domain"):
                pass
            case _:
                # Other code could change the domain in ways that only running it would show.
                return None
    return Definition("domain", name, replace(form, items=[*form.items[:2], *sections]), Report()) if sections else None
