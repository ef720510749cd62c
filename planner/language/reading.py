"""Reads texts together: finds their domains and problems, and pairs them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from planner.errors import Diagnostic, InputError, Position
from planner.language.decoding import SourceText
from planner.language.definitions import Definition, definitions_in
from planner.language.domains import domain_dialect, read_domain
from planner.language.model import Domain, Problem, fold
from planner.language.names import Names
from planner.language.nodes import Form, Word
from planner.language.problems import outline_of, read_problem
from planner.language.reporting import Report
from planner.language.spelling import nearest
from planner.language.symbols import Meaning, Symbol
from planner.language.syntax import parse

_MOST_LISTED = 40


@dataclass(frozen=True, eq=False)
class _Entry:
    name: str
    file: str
    position: Position
    form: Form
    report: Report

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return tuple(self.report.diagnostics)


@dataclass(frozen=True, eq=False)
class DomainEntry(_Entry):
    domain: Domain
    """As much as could be read, even if there are errors."""
    names: Names
    meaning: Meaning


@dataclass(frozen=True, eq=False)
class ProblemEntry(_Entry):
    problem: Problem
    """As much as could be read, even if there are errors."""
    domain_name: str
    home: DomainEntry | None


def read(sources: Iterable[SourceText]) -> "Reading":
    """Never raises for bad text: the faults are the reading's diagnostics."""
    return Reading(sources)


class Reading:
    def __init__(self, sources: Iterable[SourceText]) -> None:
        self.trees = tuple(map(parse, sources))
        self._meanings: list[Meaning] = []
        self._loose: list[Diagnostic] = []
        found: list[Definition] = []
        for tree in self.trees:
            definitions, loose = definitions_in(tree)
            found += definitions
            self._loose += loose
        self.domains = tuple(self._domain(each) for each in found if each.kind == "domain")
        self._homes: dict[str, list[DomainEntry]] = {}
        for entry in self.domains:
            self._homes.setdefault(fold(entry.name), []).append(entry)
        self.problems = tuple(self._problem(each) for each in found if each.kind == "problem")
        used = {entry.home for entry in self.problems}
        for entry in self.domains:
            if entry not in used:
                entry.names.warn_of_slips()

    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self._in_order([*self.domains, *self.problems])

    def diagnostics_for(self, name: str | None = None) -> tuple[Diagnostic, ...]:
        """Those that bear on one problem: a fault in another domain or problem does not."""
        chosen = self._named(name)
        if len(chosen) != 1:
            return self.diagnostics
        return self._in_order([chosen[0], *filter(None, [chosen[0].home])])

    def problem(self, name: str | None = None) -> Problem:
        """The problem with this name, or the only one. Raises InputError if it or its domain has an error."""
        chosen, found = self._named(name), self.diagnostics_for(name)
        failed = any(each.severity == "error" for each in found)
        if len(chosen) == 1 and not failed:
            return chosen[0].problem
        if len(chosen) == 1 or (failed and not self.problems):
            raise InputError(found)
        raise InputError([*self._in_order(chosen if name else ()), self._no_choice(name, chosen)])

    def _named(self, name: str | None) -> list[ProblemEntry]:
        return list(self.problems) if name is None else self._by_name.get(fold(name), [])

    @cached_property
    def _by_name(self) -> dict[str, list[ProblemEntry]]:
        entries: dict[str, list[ProblemEntry]] = {}
        for entry in self.problems:
            entries.setdefault(fold(entry.name), []).append(entry)
        return entries

    def _no_choice(self, name: str | None, chosen: Sequence[ProblemEntry]) -> Diagnostic:
        known = [entry.name for entry in self.problems]
        listed = ", ".join(known[:_MOST_LISTED]) + ", ..." * (len(known) > _MOST_LISTED)
        if not known:
            message = "there is a domain but no problem; give the file that has (define (problem ...)) too"
        elif name is None:
            message = f"there are {len(known)} problems; choose one with --problem: {listed}"
        elif chosen:
            message = f"several problems are named {name}; give only the file that has the one to solve"
        elif near := nearest(name, known):
            message = f"there is no problem named {name}; did you mean {near}?"
        else:
            message = f"there is no problem named {name}; expected one of: {listed}"
        entries = chosen or self.problems or self.domains
        return Diagnostic("error", message, entries[0].position if entries else Position("<no file>"))

    def _in_order(self, entries: Sequence[_Entry]) -> tuple[Diagnostic, ...]:
        files = {tree.source.file: number for number, tree in enumerate(self.trees)}
        found = dict.fromkeys([*self._loose, *(each for entry in entries for each in entry.report.diagnostics)])
        return tuple(sorted(found, key=lambda each: (files[each.position.file], each.position.start)))

    def _domain(self, definition: Definition) -> DomainEntry:
        _, word, form, report = definition
        names = Names(form, domain_dialect(form), report, self._meanings)
        meaning = names.introduce("domain", word, form)
        domain = read_domain(word, names)
        return DomainEntry(word.text, word.source.file, word.position, form, report, domain, names, meaning)

    def _problem(self, definition: Definition) -> ProblemEntry:
        _, word, form, report = definition
        outline = outline_of(form, report)
        home = self._home(word, outline.domain, report)
        if home is None:
            # With no domain to check them against, the names would only give false alarms.
            names = Names(form, outline.dialect, Report(), self._meanings)
            domain = Domain("", outline.dialect, {}, {}, {}, ())
        else:
            names, domain = home.names.extended(form, outline.dialect, report), home.domain
        names.introduce("problem", word, form)
        problem = read_problem(word, outline, names, domain)
        named = outline.domain.text if outline.domain else ""
        return ProblemEntry(word.text, word.source.file, word.position, form, report, problem, named, home)

    def _home(self, problem: Word, named: Word | None, report: Report) -> DomainEntry | None:
        """The domain of that name, in the problem's own file if there is one there; or else the only domain."""
        homes = self._homes.get(named.key, []) if named else []
        homes = [home for home in homes if home.file == problem.source.file] or homes
        known = (entry.name for entry in self.domains)
        if named and homes:
            if homes[0].file != homes[-1].file:
                report.error(named, f"duplicate domain {named}: both {homes[0].file} and {homes[-1].file} define it")
            homes[-1].meaning.words.append(named)
            return homes[-1]
        if len(self.domains) == 1:
            fault = f"there is no domain named {named}" if named else f"problem {problem} names no domain"
            report.warning(named or problem, f"{fault}; using {self.domains[0].name}, the only one given")
            return self.domains[0]
        if named:
            report.unknown("error", named, f"the domain {named} is not in the files given", known)
        else:
            report.error(problem, f"problem {problem} names no domain; expected :domain")
        return None

    @cached_property
    def definitions(self) -> tuple[Symbol, ...]:
        """One symbol for each named thing."""
        return tuple(meaning.symbol(meaning.words[0], number) for number, meaning in enumerate(self._meanings))

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        """Every occurrence of every name, in the order of the texts."""
        return tuple(self._meanings[n].symbol(word, n) for words in self._words.values() for word, n in words)

    @cached_property
    def _words(self) -> dict[str, list[tuple[Word, int]]]:
        words: dict[str, list[tuple[Word, int]]] = {tree.source.file: [] for tree in self.trees}
        for number, meaning in enumerate(self._meanings):
            for word in meaning.words:
                words[word.source.file].append((word, number))
        return {file: sorted(found, key=lambda pair: pair[0].start) for file, found in words.items()}

    def symbol_at(self, file: str, offset: int) -> Symbol | None:
        """The name that the offset is in, or at the end of."""
        words = self._words.get(file, [])
        index = bisect_right(words, offset, key=lambda pair: pair[0].start) - 1
        if index < 0 or offset > words[index][0].end:
            return None
        word, number = words[index]
        return self._meanings[number].symbol(word, number)

    def occurrences(self, symbol: Symbol) -> tuple[Symbol, ...]:
        meaning = self._meanings[symbol.identity]
        return tuple(meaning.symbol(word, symbol.identity) for word in meaning.words)

    def definition(self, symbol: Symbol) -> Symbol:
        meaning = self._meanings[symbol.identity]
        return meaning.symbol(meaning.words[0], symbol.identity)
