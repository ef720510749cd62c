"""The types, objects and predicates of a domain or a problem, and the checks on their use."""

from collections.abc import Sequence
from copy import copy
from itertools import islice

from planner.language.model import OBJECT, Dialect, Variable, ancestors, fold
from planner.language.nodes import Form, Word
from planner.language.reporting import Report, insertion
from planner.language.spelling import MOST_SUSPECTS, slip_of
from planner.language.symbols import Kind, Meaning
from planner.language.vocabulary import TALLIES

ANY = (OBJECT,)


def type_text(types: Sequence[str]) -> str:
    return types[0] if len(types) == 1 else f"(either {' '.join(types)})"


def typed_text(name: str, types: Sequence[str]) -> str:
    return name if types == ANY else f"{name} - {type_text(types)}"


def signature(name: str, parameters: Sequence[Variable]) -> str:
    return f"({' '.join([name, *(typed_text(each.name, each.types) for each in parameters)])})"


class Names:
    def __init__(self, define: Form, dialect: Dialect, report: Report, meanings: list[Meaning]) -> None:
        self.define = define
        self.dialect = dialect
        self.report = report
        self.meanings = meanings
        self.sections: dict[str, Form] = {}
        """Where a fix can declare a name."""
        self.types: dict[str, tuple[str, ...]] = {}
        self.objects: dict[str, tuple[str, ...]] = {}
        self.predicates: dict[str, tuple[Variable, ...]] = {}
        self.functions: dict[str, int] = {}
        """How many arguments each takes."""
        self.chooses = False
        """Whether an effect uses `oneof` or `probabilistic`."""
        self.undeclared: dict[str, Word] = {}
        """The objects that are only mentioned, each with its first mention."""
        self.derived: set[str] = set()
        self.tested: set[str] = set()
        self.provided: set[str] = set()
        """The predicates in conditions, and those in effects or initial conditions."""
        self._known: dict[tuple[Kind, str], Meaning] = {}
        self._calls: set[tuple[str, int]] = set()
        self._loosely_typed: set[tuple[str, int]] = set()
        self._fits: dict[tuple[tuple[str, ...], tuple[str, ...]], bool] = {}

    def extended(self, define: Form, dialect: Dialect, report: Report) -> "Names":
        """The names of a problem, which start as those of its domain."""
        names = copy(self)
        vars(names).update({key: copy(table) for key, table in vars(self).items() if isinstance(table, dict | set)})
        names.define, names.dialect, names.report = define, dialect, report
        return names

    def introduce(self, kind: Kind, word: Word, scope: Form, name: str = "") -> Meaning:
        meaning = Meaning(kind, name or word.text, scope, [word])
        self.meanings.append(meaning)
        return meaning

    def find(self, kind: Kind, key: str) -> Meaning | None:
        return self._known.get((kind, key))

    def mention(self, kind: Kind, word: Word) -> Meaning:
        meaning = self._known.get((kind, word.key))
        if meaning is None:
            meaning = self._known[kind, word.key] = self.introduce(kind, word, self.define)
        else:
            meaning.words.append(word)
        return meaning

    def declare_type(self, word: Word, parents: tuple[str, ...] = ()) -> str:
        if word.key == OBJECT:
            return OBJECT
        meaning = self.mention("type", word)
        known = self.types.get(meaning.name, ())
        self.types[meaning.name] = tuple(dict.fromkeys(kind for kind in (*known, *parents) if kind != OBJECT))
        meaning.detail = typed_text(meaning.name, self.types[meaning.name] or ANY)
        return meaning.name

    def use_type(self, word: Word) -> str:
        if word.key != OBJECT and self.find("type", word.key) is None:
            fixes = insertion(f"Declare the type {word}", self.sections.get("types"), word.text)
            self.report.unknown("warning", word, f"undeclared type {word}", [*self.types, OBJECT], *fixes)
        return self.declare_type(word)

    def declare_object(self, word: Word, types: tuple[str, ...]) -> None:
        meaning = self.mention("object", word)
        if self.undeclared.pop(meaning.name, None) is None and meaning.name in self.objects:
            self.report.duplicate("warning", "object", word, meaning.words[0])
        kinds = dict.fromkeys(kind for kind in (*self.objects.get(meaning.name, ()), *types) if kind != OBJECT)
        self.objects[meaning.name] = tuple(kinds) or ANY
        meaning.detail = typed_text(meaning.name, self.objects[meaning.name])

    def use_object(self, word: Word) -> str:
        name = self.mention("object", word).name
        if name not in self.objects:
            self.objects[name] = ANY
            self.undeclared[name] = word
        return name

    def declare_predicate(self, word: Word, parameters: tuple[Variable, ...]) -> None:
        meaning = self.mention("predicate", word)
        if meaning.name in self.predicates:
            same = len(parameters) == len(self.predicates[meaning.name])
            self.report.duplicate("warning" if same else "error", "predicate", word, meaning.words[0])
            pairs = zip(self.predicates[meaning.name], parameters, strict=False)
            parameters = tuple(Variable(old.name, tuple(dict.fromkeys(old.types + new.types))) for old, new in pairs)
        self.predicates[meaning.name] = parameters
        meaning.detail = signature(meaning.name, parameters)

    def declare_function(self, word: Word, parameters: tuple[Variable, ...]) -> None:
        meaning = self.mention("function", word)
        self.functions[meaning.name] = len(parameters)
        meaning.detail = signature(meaning.name, parameters)

    def use_function(self, word: Word, arguments: int) -> str:
        """A faulty use is only a warning: it has no value, and whatever needs one says so."""
        if self.find("function", word.key) is None:
            parameters = tuple(Variable(f"?x{n + 1}") for n in range(arguments))
            if "functions" in self.sections and word.key not in TALLIES:
                text = signature(word.text, parameters)
                fixes = insertion(f"Declare the function {word}", self.sections["functions"], text)
                self.report.unknown("warning", word, f"undeclared function {word}", self.functions, *fixes)
            self.declare_function(word, parameters)
            return word.text
        name = self.mention("function", word).name
        if self.functions[name] != arguments:
            fault = f"{word} takes {self.functions[name]}, but has {arguments} here"
            self.report.warning(word, f"wrong number of arguments: {fault}")
        return name

    def declare_operator(self, word: Word, parameters: tuple[Variable, ...]) -> None:
        """A plan can still tell two operators of one name apart if they differ in their number of parameters."""
        meaning = self.mention("operator", word)
        if meaning.words[0] is word:
            meaning.detail = signature(word.text, parameters)
        else:
            same = (word.key, len(parameters)) in self._calls
            self.report.duplicate("error" if same else "warning", "operator", word, meaning.words[0])
        self._calls.add((word.key, len(parameters)))

    def use_predicate(self, word: Word, arguments: Sequence[Word], types: Sequence[tuple[str, ...]]) -> str:
        """Checks one use against the declaration, or else against the first use."""
        declared = "predicates" in self.sections
        if self.find("predicate", word.key) is None:
            parameters = tuple(Variable(f"?x{n}", kinds) for n, kinds in enumerate(types, 1))
            if not declared:
                self.declare_predicate(word, tuple(Variable(each.name) for each in parameters))
                return word.text
            text = signature(word.text, parameters)
            fixes = insertion(f"Declare the predicate {word}", self.sections["predicates"], text)
            self.report.unknown("error", word, f"undeclared predicate {word}", self.predicates, *fixes)
            return word.text
        meaning = self.mention("predicate", word)
        parameters = self.predicates[meaning.name]
        if len(parameters) != len(arguments):
            origin = "its declaration" if declared else "its first use"
            self.report.error(
                word,
                f"wrong number of arguments: {word} takes {len(parameters)}, "
                f"as in {origin} at line {meaning.words[0].position.line}, but has {len(arguments)} here",
            )
            return meaning.name
        for place, (parameter, argument, kinds) in enumerate(zip(parameters, arguments, types, strict=True)):
            if parameter.types != kinds and not self._overlap(kinds, parameter.types):
                # Some public domains break their own declarations throughout, and their problems follow suit.
                if argument.is_variable:
                    self._loosely_typed.add((meaning.name, place))
                self.report.say(
                    "warning" if (meaning.name, place) in self._loosely_typed else "error",
                    argument,
                    f"type clash: {argument} is of type {type_text(kinds)}, "
                    f"but {word} expects {type_text(parameter.types)} here",
                )
        return meaning.name

    def _overlap(self, ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
        """Whether one object can be of both."""
        if (ours, theirs) not in self._fits:
            lines = (self.ancestors(kind) for kind in (*ours, *theirs, *self.types))
            self._fits[ours, theirs] = any(not up.isdisjoint(ours) and not up.isdisjoint(theirs) for up in lines)
        return self._fits[ours, theirs]

    def ancestors(self, kind: str) -> set[str]:
        return set(ancestors(self.types, [kind]))

    def warn_of_slips(self) -> None:
        """With no declarations, a slip shows as a predicate that is never tested, or that nothing provides."""
        if "predicates" in self.sections:
            return
        one_sided = (name for name in self.predicates if (name in self.tested) != (name in self.provided))
        for name in islice(one_sided, MOST_SUSPECTS):
            wanted = self.provided if name in self.tested else self.tested & self.provided
            arity = len(self.predicates[name])
            near = slip_of(name, (p for p, own in self.predicates.items() if p in wanted and len(own) == arity))
            if near is not None:
                fault = "nothing provides" if name in self.tested else "nothing needs"
                word = self._known["predicate", fold(name)].words[0]
                self.report.unknown("warning", word, f"{fault} the predicate {name}", [near])
