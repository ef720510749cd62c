"""Reads each open text together with the domains that it needs, and reports what an editor shows of it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from planner.errors import Diagnostic, InputError, Position
from planner.language.decoding import SourceText, read_file
from planner.language.finding import find_domain
from planner.language.model import fold
from planner.language.reading import Reading, read
from planner.language.syntax import Form, Word

MOST_DIAGNOSTICS = 500


class OpenText(NamedTuple):
    file: str
    text: str
    path: Path | None = None


class Heading(NamedTuple):
    """A line of the outline. `position` spans its name."""

    kind: str
    name: str
    position: Position
    children: tuple["Heading", ...] = ()


class Name(NamedTuple):
    kind: str
    name: str
    detail: str


@dataclass(frozen=True)
class ProblemChoice:
    name: str
    file: str


@dataclass(frozen=True)
class Report:
    """Small and quick to pickle, unlike the reading that it comes from."""

    domain_files: tuple[str, ...] = ()
    """The other files that hold the domains of this one's problems."""
    problems: tuple[ProblemChoice, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()
    outline: tuple[Heading, ...] = ()
    names: tuple[Name, ...] = ()
    long_comments: tuple[tuple[int, int], ...] = ()
    """The spans of comments that run over several lines."""


@dataclass
class Analyst:
    """Keeps the last readings, so that only the texts that changed are read again."""

    _readings: dict[tuple[tuple[str, str], ...], Reading] = field(default_factory=dict)

    def analyse(self, texts: Sequence[OpenText]) -> dict[str, Report]:
        return {text.file: _report(text.file, self.reading(text, texts)) for text in texts}

    def reading(self, text: OpenText, texts: Sequence[OpenText]) -> Reading:
        """The reading of `text`, whose tree comes last, after those of its domains."""
        alone = self._read([text])
        own = {fold(domain.name) for domain in alone.domains}
        found: dict[str, OpenText] = {}
        for name in dict.fromkeys(problem.domain_name for problem in alone.problems):
            home = None if fold(name) in own else self._find(name, text, texts)
            if home is not None:
                found[home.file] = home
        return self._read([*found.values(), text])

    def _find(self, name: str, problem: OpenText, texts: Sequence[OpenText]) -> OpenText | None:
        """An open neighbour; else a file beside the problem; else any open file with that domain."""
        others = {text: self._read([text]) for text in texts if text.file != problem.file}
        named = [text for text, held in others.items() if any(fold(d.name) == fold(name) for d in held.domains)]
        if problem.path is not None:
            for text in named:
                if text.path is not None and text.path.parent == problem.path.parent:
                    return text
            path = find_domain(problem.path, name)
            if path is not None:
                with suppress(InputError):
                    opened = (text for text in others if text.path == path)
                    return next(opened, None) or OpenText(str(path), read_file(path).text, path)
        if named:
            return named[-1]
        # The reader accepts, with a warning, a problem that misnames the only domain given.
        bare = [text for text, held in others.items() if held.domains and not held.problems]
        return bare[0] if len(bare) == 1 and not self._read([problem]).domains else None

    def _read(self, texts: Sequence[OpenText]) -> Reading:
        key = tuple((text.file, text.text) for text in texts)
        if key not in self._readings:
            now = dict(key)
            self._readings = {
                old: reading
                for old, reading in self._readings.items()
                if all(now.get(file, text) == text for file, text in old)
            }
            self._readings[key] = read([SourceText(*pair) for pair in key])
        return self._readings[key]

    def forget(self, file: str) -> None:
        self._readings = {key: reading for key, reading in self._readings.items() if file not in dict(key)}


def _report(file: str, reading: Reading) -> Report:
    tree = reading.trees[-1]
    text = tree.source.text
    if not text.strip():
        return Report()
    named = (symbol for symbol in reading.definitions if symbol.kind != "variable")
    return Report(
        domain_files=tuple(other.source.file for other in reading.trees[:-1]),
        problems=tuple(ProblemChoice(entry.name, file) for entry in reading.problems if entry.file == file),
        diagnostics=tuple(sorted(reading.diagnostics, key=lambda found: found.severity != "error")[:MOST_DIAGNOSTICS]),
        outline=tuple(_outline(file, reading)),
        names=tuple(dict.fromkeys(Name(symbol.kind, symbol.name, symbol.detail) for symbol in named)),
        long_comments=tuple((c.start, c.end) for c in tree.comments if "\n" in text[c.start : c.end].rstrip()),
    )


def _outline(file: str, reading: Reading) -> Iterator[Heading]:
    source = reading.trees[-1].source
    wholes = [("domain", entry.name, entry.position, entry.form) for entry in reading.domains if entry.file == file]
    wholes += [("problem", entry.name, entry.position, entry.form) for entry in reading.problems if entry.file == file]
    for kind, name, position, form in sorted(wholes, key=lambda whole: whole[2].start):
        yield Heading(kind, name, position, tuple(_sections(source, form)))


def _sections(source: SourceText, define: Form) -> Iterator[Heading]:
    for item in define.items[2:]:
        words = [word for word in (item.items[:2] if isinstance(item, Form) else [item]) if isinstance(word, Word)]
        if not words or not words[0].is_keyword or words[0].key == ":domain":
            continue
        is_operator = words[0].key in (":operator", ":action") and len(words) == 2
        word = words[is_operator]
        kind = "operator" if is_operator else "section"
        yield Heading(kind, word.text.lstrip(":"), source.position(word.start, word.end))
