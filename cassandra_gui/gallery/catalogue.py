"""The examples that ship with the window."""

import re
import tomllib
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from cassandra_gui.shipped import EXAMPLES, RESOURCES

GALLERY = RESOURCES / "gallery"

_SUFFIXES = (".cas", ".pddl")
_OPENING = re.compile(r"((?:Section|Figure)s? \d.*?)[.:] (.*)")


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    line: str
    files: tuple[Path, ...]
    picture: Path
    reference: str = ""
    """Its place in the paper, if it has one."""


def examples() -> list[Example]:
    """One for each file or folder of files, in the order of the gallery's titles."""
    titles: dict[str, str] = tomllib.loads((GALLERY / "titles.toml").read_text(encoding="utf-8"))
    places = {name: number for number, name in enumerate(titles)}
    found = []
    for path in sorted(EXAMPLES.iterdir(), key=lambda path: (places.get(path.stem, len(places)), path.name)):
        name = path.stem
        files = tuple(f for f in (sorted(path.iterdir()) if path.is_dir() else [path]) if f.suffix in _SUFFIXES)
        if files:
            reference, line = _description(files[0])
            found.append(Example(name, titles.get(name, name), line, files, GALLERY / f"{name}.svg", reference))
    return found


def _description(file: Path) -> tuple[str, str]:
    comment = takewhile(lambda row: row.startswith(";") and row.strip("; "), file.read_text("utf-8").splitlines())
    words = " ".join(row.strip("; ") for row in comment)
    found = _OPENING.fullmatch(words)
    return (found[1], found[2][:1].upper() + found[2][1:]) if found else ("", words)
