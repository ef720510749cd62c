"""A Plan to and from JSON, as `docs/plan-format.md` describes it."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from planner.errors import InputError, Position
from planner.plan.machine import machine_of
from planner.plan.order import Order
from planner.plan.plan import (
    Labels,
    Link,
    OpenCondition,
    Plan,
    PlanStatus,
    Rule,
    Step,
    StepEffect,
    StepKind,
    UnsafeLink,
)

FORMAT = "cassandra-plan"
VERSION = 2
"""Only a plan with loops is saved as 2, so that older readers refuse it and still open the others."""

_encode = json.JSONEncoder(ensure_ascii=False).encode


def to_json(plan: Plan) -> str:
    """One step or link a line: compact for a large plan, and still fit to read and compare."""
    heading = {"format": FORMAT, "version": VERSION if plan.loops else 1, "status": plan.status} | _present(
        domain=plan.domain,
        problem=plan.problem,
        engine=plan.engine,
        observability=plan.observability,
        name=plan.name,
        figures=plan.figures,
        sources=plan.sources,
        arrangement=plan.arrangement,
    )
    lists: dict[str, Any] = {
        "steps": [_step_fields(step) for step in plan.steps],
        "order": list(plan.order),
        "links": [
            {"from": link.producer, "to": link.consumer, "condition": link.condition}
            | _present(yes=link.yes, no=link.no, carried=link.carried)
            for link in plan.links
        ],
    } | _present(
        open_conditions=[
            {"step": o.step, "condition": o.condition} | _present(yes=o.yes) for o in plan.open_conditions
        ],
        unsafe_links=[{"link": unsafe.link, "threat": unsafe.threat} for unsafe in plan.unsafe_links],
    )
    lines = [f'  "{key}": {_encode(value)}' for key, value in heading.items()]
    for key, items in lists.items():
        rows = ",\n    ".join(map(_encode, items))
        lines.append(f'  "{key}": [\n    {rows}\n  ]' if items else f'  "{key}": []')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _present(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def _given(**fields: float | None) -> dict[str, float]:
    return {key: value for key, value in fields.items() if value is not None}


def _step_fields(step: Step) -> dict[str, Any]:
    fields: dict[str, Any] = {"id": step.id, "kind": step.kind} | _present(action=step.action)
    if step.when != ({},):
        fields["when"] = step.when
    if step.kind == "decision":
        fields["rules"] = [
            {"if": r.tests, "then": r.branch} | _present(outcomes=r.outcomes, also=r.also) | _given(share=r.share)
            for r in step.rules
        ]
    fields |= _given(added=step.added, duration=step.duration, chance=step.chance, cost_to_come=step.cost_to_come)
    return fields | _present(
        take="all" if step.take_all else "",
        source=step.source,
        sources=step.sources,
        yes=step.yes,
        no=step.no,
        preconditions=step.preconditions,
        effects=[
            {"postconditions": e.postconditions} | _present(conditions=e.conditions, yes=e.yes, no=e.no)
            for e in step.effects
        ],
        bindings=step.bindings,
        back_to=step.back_to,
        derived=step.derived,
    )


def is_plain(file: Path, data: bytes) -> bool:
    """Whether it is meant as a plain list of actions. Other planners give those all sorts of names."""
    first, suffix = data.lstrip(b" \t\r\n\0\xef\xbb\xbf\xfe\xff")[:1], file.suffix.lower()
    is_something_else = suffix == ".json" or first in (b"{", b"[") or b"(define " in data.lower()
    return not is_something_else and (bool(first) or suffix == ".plan")


def from_json(text: str | bytes, file: str = "<plan>") -> Plan:
    """Raises InputError if the text is not a plan, is damaged, or has a newer format version."""
    try:
        return _plan(_Field(json.loads(text), "the file"))
    except json.JSONDecodeError as error:
        position = Position(file, error.lineno, error.colno, error.pos, error.pos)
        raise InputError.at(position, f"this is not a saved plan, or it is damaged: {error.msg.lower()}") from None
    except UnicodeDecodeError:
        raise InputError.at(Position(file), "this is not a saved plan: it is not Unicode text") from None
    except RecursionError:
        raise InputError.at(Position(file), "this is not a saved plan: it is nested too deeply") from None
    except _Refused as error:
        raise InputError.at(Position(file), str(error)) from None
    except ValueError as error:
        raise InputError.at(Position(file), f"the plan is damaged: {error}") from None


class _Refused(Exception):
    pass


class _Field:
    """A JSON value that knows where it is, so that a wrong one can be named."""

    __slots__ = ("path", "value")

    def __init__(self, value: Any, path: str) -> None:
        self.value = value
        self.path = path

    def expect(self, holds: bool, what: str) -> None:
        if not holds:
            raise ValueError(f"{self.path} {'is missing; it ' if self.value is None else ''}should be {what}")

    def get(self, key: str, default: Any = None) -> "_Field":
        self.expect(isinstance(self.value, dict), "an object")
        return _Field(self.value.get(key, default), key if self.path == "the file" else f"{self.path}.{key}")

    def items(self) -> Iterator["_Field"]:
        self.expect(isinstance(self.value, list), "a list")
        return (_Field(item, f"{self.path}[{number}]") for number, item in enumerate(self.value))

    def entries(self) -> Iterator[tuple[str, "_Field"]]:
        self.expect(isinstance(self.value, dict), "an object")
        return ((_Field(key, self.path).text(), self.get(key)) for key in self.value)

    def text(self) -> str:
        self.expect(isinstance(self.value, str), "a string")
        # JSON can spell half of a surrogate pair, which nothing could print or save again.
        self.expect(self.value.isascii() or not any("\ud800" <= c <= "\udfff" for c in self.value), "valid Unicode")
        return str(self.value)

    def texts(self) -> tuple[str, ...]:
        return tuple(item.text() for item in self.items())

    def one_of(self, choices: Any, what: str = "") -> Any:
        self.expect(isinstance(self.value, str) and self.value in choices, what or f"one of {', '.join(choices)}")
        return self.value

    def number(self, whole: bool = False) -> Any:
        self.expect(type(self.value) in ((int,) if whole else (int, float)), "a whole number" if whole else "a number")
        return self.value

    def amount(self, key: str) -> float | None:
        found = self.get(key)
        return None if found.value is None else found.finite()

    def finite(self) -> float:
        self.expect(abs(self.number()) < 1e300, "a finite number")
        return float(self.value)

    def point(self) -> tuple[float, float]:
        numbers = [item.finite() for item in self.items()]
        self.expect(len(numbers) == 2, "a pair of numbers")
        return numbers[0], numbers[1]

    def labels(self, key: str) -> Labels:
        return {source: outcomes.texts() for source, outcomes in self.get(key, {}).entries()}

    def names(self) -> dict[str, str]:
        return {key: value.text() for key, value in self.entries()}


def _plan(root: _Field) -> Plan:
    if isinstance(root.value, list) and root.value and isinstance(root.value[0], dict) and "format" in root.value[0]:
        if len(root.value) > 1:
            raise _Refused(f"this file is a list of {len(root.value)} plans; save one of them in a file of its own")
        root = _Field(root.value[0], root.path)
    if not isinstance(root.value, dict) or root.value.get("format") != FORMAT:
        raise _Refused(f'this is not a saved plan: it lacks "format": "{FORMAT}"')
    version = root.get("version")
    if version.number(whole=True) > VERSION:
        raise _Refused(
            f"this plan has format version {version.value}, from a newer Cassandra; this one reads up to {VERSION}"
        )
    version.expect(version.value >= 1, "1 or more")

    steps = tuple(map(_step, root.get("steps").items()))
    by_id: dict[str, Step] = {}
    for step in steps:
        if by_id.setdefault(step.id, step) is not step:
            raise ValueError(f"two steps have the id {step.id}")
    for step in steps:
        for name in (name for case in step.when for name in case):
            if name not in by_id or by_id[name].kind != "decision":
                raise ValueError(f"step {step.id} depends on {name}, which is not a decision")
        if step.kind == "again" and step.back_to not in by_id:
            raise ValueError(f"step {step.id} goes back to {step.back_to or 'nothing'}, which is not a step")

    def step_id(field: _Field) -> str:
        return str(field.one_of(by_id, "the id of a step"))

    def pair(field: _Field) -> tuple[str, str]:
        ends = [step_id(end) for end in field.items()]
        field.expect(len(ends) == 2, "a pair of step ids")
        return ends[0], ends[1]

    links = tuple(
        Link(
            step_id(f.get("from")),
            step_id(f.get("to")),
            f.get("condition").text(),
            f.labels("yes"),
            f.labels("no"),
            f.get("carried").value is True,
        )
        for f in root.get("links").items()
    )

    def unsafe(field: _Field) -> UnsafeLink:
        link = field.get("link")
        link.expect(0 <= link.number(whole=True) < len(links), "the index of a link")
        return UnsafeLink(link.value, step_id(field.get("threat")))

    plan = Plan(
        status=root.get("status").one_of(get_args(PlanStatus)),
        steps=steps,
        order=tuple(map(pair, root.get("order").items())),
        links=links,
        open_conditions=tuple(
            OpenCondition(step_id(f.get("step")), f.get("condition").text(), f.labels("yes"))
            for f in root.get("open_conditions", []).items()
        ),
        unsafe_links=tuple(map(unsafe, root.get("unsafe_links", []).items())),
        sources=root.labels("sources"),
        domain=root.get("domain", "").text(),
        problem=root.get("problem", "").text(),
        engine=root.get("engine", "").text(),
        figures={name: value.number() for name, value in root.get("figures", {}).entries()},
        observability=root.get("observability", "").one_of(("", "full", "partial"), "full or partial"),
        name=root.get("name", "").text(),
        arrangement={
            view: {node: place.point() for node, place in nodes.entries()}
            for view, nodes in root.get("arrangement", {}).entries()
        },
    )
    # These raise on a cycle or a loop that nothing downstream could draw or run.
    (machine_of if plan.loops else Order)(plan)
    return plan


def _step(field: _Field) -> Step:
    kind = field.get("kind").one_of(get_args(StepKind))
    action = field.get("action", None if kind == "action" else [])
    action.expect(kind != "action" or bool(action.value), "an operator's name and its arguments")
    take, added = field.get("take"), field.get("added")
    return Step(
        id=field.get("id").text(),
        kind=kind,
        action=action.texts(),
        when=tuple(case.names() for case in field.get("when", [{}]).items()),
        rules=tuple(
            Rule(
                rule.get("if").texts(),
                rule.get("then").text(),
                rule.labels("outcomes"),
                rule.amount("share"),
                rule.labels("also"),
            )
            for rule in field.get("rules", None if kind == "decision" else []).items()
        ),
        take_all=take.value is not None and take.one_of(("all",)) == "all",
        source=field.get("source", "").text(),
        sources=field.get("sources", []).texts(),
        yes=field.labels("yes"),
        no=field.labels("no"),
        preconditions=field.get("preconditions", []).texts(),
        effects=tuple(
            StepEffect(
                e.get("postconditions").texts(), e.get("conditions", []).texts(), e.labels("yes"), e.labels("no")
            )
            for e in field.get("effects", []).items()
        ),
        bindings=field.get("bindings", {}).names(),
        added=None if added.value is None else added.number(whole=True),
        back_to=field.get("back_to", "").text(),
        derived=field.labels("derived"),
        duration=field.amount("duration"),
        chance=field.amount("chance"),
        cost_to_come=field.amount("cost_to_come"),
    )
