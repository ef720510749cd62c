"""Reads the two kinds of list that the languages have: names with types, and keys with values."""

from collections.abc import Callable, Iterator, Sequence

from planner.errors import Fix
from planner.language.names import ANY
from planner.language.nodes import Form, Node, Word
from planner.language.reporting import Report


def typed_list(
    items: Sequence[Node], report: Report, type_of: Callable[[Word], str]
) -> Iterator[tuple[Node, tuple[str, ...]]]:
    """Each item of `a b - type c`, with its types."""
    waiting: list[Node] = []
    rest = _unglued(items, report)
    for item in rest:
        if isinstance(item, Form) or item.text != "-":
            waiting.append(item)
            continue
        kind = next(rest, None)
        if kind is None:
            report.error(item, "expected a type after this hyphen")
            break
        either = isinstance(kind, Form) and kind.head == "either" and len(kind.items) > 1
        types = []
        for word in kind.items[1:] if isinstance(kind, Form) and either else [kind]:
            if isinstance(word, Word) and word.is_name:
                types.append(type_of(word))
            else:
                report.expected("a type or (either type ...)", word)
        yield from ((each, tuple(dict.fromkeys(types)) or ANY) for each in waiting)
        waiting = []
    yield from ((each, ANY) for each in waiting)


def _unglued(items: Sequence[Node], report: Report) -> Iterator[Node]:
    """Takes `?x -type` and `?x- type` apart."""
    for index, item in enumerate(items):
        if isinstance(item, Word) and len(item.text) > 1:
            after = items[index + 1] if index + 1 < len(items) else None
            cut = 0
            if item.text[0] == "-" and index and not item.text[1].isdigit():
                cut = 1
            elif item.is_variable and item.text[-1] == "-" and isinstance(after, Word) and after.is_name:
                cut = len(item.text) - 1
            if cut:
                left, right = item.part(0, cut), item.part(cut)
                fix = Fix("Add the space", item.position, f"{left.text} {right.text}")
                report.warning(item, f"expected a space between {left} and {right}", fix)
                yield from (left, right)
                continue
        yield item


def keyed_list(items: Sequence[Node], report: Report) -> Iterator[tuple[Word, Node | None]]:
    """Each key of `:key value :key value`, with its value if it has one. Several after `:observe` are one `and`."""
    index = 0
    while index < len(items):
        key = items[index]
        index += 1
        following = items[index] if index < len(items) else None
        value = None if isinstance(following, Word) and following.is_keyword else following
        if isinstance(key, Word) and key.is_keyword:
            first, index = index, index + (value is not None)
            while key.key == ":observe" and index < len(items) and isinstance(items[index], Form):
                index += 1
            if index > first + 1:
                joint = Word(":and", ":and", key.start, key.source)
                value = Form([joint, *items[first:index]], items[first].start, items[index - 1].end, key.source)
            yield key, value
        elif isinstance(key, Word) and isinstance(value, Form):
            index += 1
            report.error(
                key, f"expected a key with a colon, as in :{key}", Fix("Add the colon", key.position, f":{key}")
            )
        elif isinstance(key, Form):
            report.error(key, f"expected a key, but found {key}; several parts go inside one (and ...)")
        else:
            report.expected("a key that starts with a colon", key)


def is_empty(node: Node | None) -> bool:
    return node is None or (node.key == "nil" if isinstance(node, Word) else not node.items)
