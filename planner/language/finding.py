"""Finds the file that holds a problem's domain."""

import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

from planner.errors import InputError
from planner.language.decoding import read_file
from planner.language.model import fold

_SUFFIXES = (".pddl", ".cas", ".lisp")
_MOST_OPENED = 200
_COMMENT = re.compile(r";.*")
_TITLE = re.compile(r"\(\s*define\s*\(\s*(domain|problem)\s+([^\s()]+)", re.IGNORECASE)


def find_domain(problem: Path, name: str) -> Path | None:
    """A file that defines the domain `name`, beside the problem or else one folder up.

    Failing that, the only domain file beside the problem, since public problems often misname their domain.
    """
    problem = problem.absolute()
    bare = []
    for folder in dict.fromkeys([problem.parent, problem.parent.parent]):
        for path, titles in _titles(folder, problem):
            if ("domain", fold(name)) in titles:
                return path
            if folder == problem.parent and [kind for kind, _ in titles] == ["domain"]:
                bare.append(path)
    return bare[0] if len(bare) == 1 else None


def _titles(folder: Path, problem: Path) -> Iterator[tuple[Path, list[tuple[str, str]]]]:
    def unlikeness(path: Path) -> tuple[bool, bool, float, str]:
        # Some suites have one domain for each problem, all with one name: p07-domain.pddl, or d_7.pddl for p_7.pddl.
        stem = path.stem.lower()
        own = re.findall(r"\d+", stem) in ([], re.findall(r"\d+", problem.stem))
        return not stem.startswith("d") and "dom" not in stem, not own, -_likeness(stem, problem.stem), path.name

    paths: list[Path] = []
    with suppress(OSError):
        paths = [path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES and path.is_file()]
    for path in sorted((path for path in paths if path != problem), key=unlikeness)[:_MOST_OPENED]:
        with suppress(InputError):
            text = _COMMENT.sub("", read_file(path).text)
            yield path, [(fold(kind), fold(name)) for kind, name in _TITLE.findall(text)]


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other.lower()).ratio()
