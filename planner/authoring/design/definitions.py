"""Creates, duplicates and deletes domains, operators and problems."""

from planner.authoring.design import spans
from planner.authoring.design.model import Design, DomainDesign, OperatorDesign, ProblemDesign, Sheet
from planner.authoring.edits import Edit, column
from planner.authoring.names import checked, fresh


def add_domain(design: Design, typed: str) -> list[Edit]:
    name = checked(typed, (domain.name for domain in design.domains))
    requirements = "\n  (:requirements :adl)" if design.pddl else ""
    return [_at_end(design.text, f"(define (domain {name}){requirements}\n  (:predicates))")]


def add_problem(design: Design, domain: DomainDesign, typed: str) -> list[Edit]:
    name = checked(typed, (problem.name for problem in design.problems))
    parts = ("(:domain {})", "(:init)", "(:goal (and))") if domain.pddl else (":domain {}", ":inits ()", ":goal (:and)")
    return [_at_end(design.text, f"(define (problem {name})\n  " + "\n  ".join(parts).format(domain.name) + ")")]


def add_operator(text: str, domain: DomainDesign, typed: str) -> list[Edit]:
    name = checked(typed, (operator.name for operator in domain.operators))
    new = f"(:action {name}\n  :parameters ())" if domain.pddl else f"(:operator {name})"
    last = domain.form.items[-1]
    return [spans.below(text, last, new, spans.margin_in(text, domain.form), blank_line=True)]


def duplicate(design: Design, original: OperatorDesign | ProblemDesign) -> tuple[str, list[Edit]]:
    """The copy's name, and the edit that puts it under the original."""
    text, form, word = design.text, original.form, original.word
    rivals = original.domain.operators if isinstance(original, OperatorDesign) else design.problems
    name = fresh(original.name, (rival.name for rival in rivals))
    place = spans.below(text, form, "", column(text, form.start), blank_line=True)
    copy = text[form.start : word.start] + name + text[word.end : form.end]
    return name, [Edit(place.start, place.end, place.text + copy)]


def delete(text: str, sheet: Sheet) -> list[Edit]:
    return [spans.cut(text, sheet.form.start, sheet.form.end)]


def _at_end(text: str, new: str) -> Edit:
    gap = "" if not text.strip() or text.endswith("\n\n") else "\n" if text.endswith("\n") else "\n\n"
    return Edit(len(text), len(text), f"{gap}{new}\n")
