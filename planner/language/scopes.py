"""The variables and sources of uncertainty of one operator, goal or initial state."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import cast

from planner.language.lists import is_empty, typed_list
from planner.language.model import Atom, Source, Unknown, Variable, fold, number_text
from planner.language.names import ANY, Names, typed_text
from planner.language.nodes import Form, Node, Word
from planner.language.outcomes import completed, unique
from planner.language.reporting import insertion
from planner.language.symbols import Meaning


def _arguments(form: Form) -> list[Word]:
    """The words after the head, if they are all words, and one is a variable."""
    words = [item for item in form.items[1:] if isinstance(item, Word) and item.text != "?"]
    return words if len(words) == len(form.items) - 1 and any(word.is_variable for word in words) else []


class Scope:
    def __init__(self, names: Names, form: Form, *, allows_free: bool) -> None:
        self.names = names
        self.report = names.report
        self.form = form
        self.parameter_list: Form | None = None
        self.free: list[tuple[Variable, Word]] = []
        """The variables that nothing binds, each with its first use."""
        self._allows_free = allows_free
        self._bound: dict[str, tuple[Variable, Meaning]] = {}
        self._in_use: set[str] = set()
        self._sources: dict[str, tuple[Meaning, dict[str, Meaning]]] = {}
        self._chances: dict[Meaning, Fraction] = {}

    def declare(self, items: Sequence[Node], scope: Form) -> tuple[tuple[Variable, ...], list[Atom]]:
        """Binds a list of variables. UCPOP's `(type ?x)` also gives a condition, and so does `(in ?x ?bound)`."""
        variables: dict[str, Variable] = {}
        conditions = []
        for item, types in typed_list(items, self.report, self.names.use_type):
            if isinstance(item, Word) and item.is_variable and len(item.text) > 1:
                if item.key in variables:
                    self.report.duplicate("error", "variable", item, self._bound[item.key][1].words[0])
                else:
                    variables[item.key] = self._bind(item, types, scope)
            elif isinstance(item, Form) and item.first and item.first.is_name and (words := _arguments(item)):
                terms = []
                for word in words:
                    if word.is_variable and word.key not in (variables if len(words) == 1 else self._bound):
                        variables[word.key] = self._bind(word, types, scope)
                        self._bound[word.key][1].detail = str(Atom(item.first.text, tuple(w.text for w in words)))
                        terms.append((variables[word.key].name, types))
                    else:
                        terms.append(self.term(word))
                conditions.append(self.atom(item, terms, self.names.tested))
            else:
                self.report.expected("a variable such as ?x", item)
        return tuple(variables.values()), conditions

    def atom(self, form: Form, terms: Sequence[tuple[str, tuple[str, ...]]], uses: set[str]) -> Atom:
        """`form` holds only words, and `terms` are what its arguments mean. The predicate is added to `uses`."""
        first, *words = cast(list[Word], form.items)
        predicate = self.names.use_predicate(first, words, [types for _, types in terms])
        uses.add(predicate)
        return Atom(predicate, tuple([name for name, _ in terms]), form.position)

    def listed(self, node: Node | None) -> Sequence[Node]:
        """The items of a list of variables, which may be `(type ?x)` alone."""
        if node is None or is_empty(node):
            return []
        if isinstance(node, Word):
            return [node]
        alone = node.first and node.first.is_name and not any(isinstance(i, Word) and i.key == "-" for i in node.items)
        return [node] if alone and len(node.items) > 1 else node.items

    @contextmanager
    def quantified(self, form: Form) -> Iterator[tuple[tuple[Variable, ...], list[Atom]]]:
        outer = self._bound.copy()
        variables, conditions = self.declare(self.listed(form.items[1]), form)
        own = [key for key, (variable, _) in self._bound.items() if variable in variables]
        yield variables, conditions
        for key in own:
            self._in_use.discard(fold(self._bound.pop(key)[0].name))
            if key in outer:
                self._bound[key] = outer[key]

    def _bind(self, word: Word, types: tuple[str, ...], scope: Form) -> Variable:
        # Effects are flattened, so a variable that hides another needs a name of its own.
        variable = Variable(unique(word.text, self._in_use), types)
        meaning = self.names.introduce("variable", word, scope)
        meaning.detail = typed_text(word.text, types)
        self._bound[word.key] = (variable, meaning)
        return variable

    def term(self, word: Word) -> tuple[str, tuple[str, ...]]:
        """The name and the types of a variable or an object."""
        if not word.is_variable:
            if not word.is_name:
                self.report.expected("a variable or an object", word)
                return word.text, ANY
            name = self.names.use_object(word)
            return name, self.names.objects[name]
        if word.key in self._bound:
            variable, meaning = self._bound[word.key]
            meaning.words.append(word)
            return variable.name, variable.types
        if len(word.text) == 1:
            self.report.error(word, "expected a variable's name after this question mark")
        elif not self._allows_free:
            fixes = insertion(f"Add the parameter {word}", self.parameter_list, word.text)
            known = [meaning.name for _, meaning in self._bound.values()]
            self.report.unknown("error", word, f"unbound variable {word}", known, *fixes)
        else:
            self.free.append((self._bind(word, ANY, self.form), word))
            return self.free[-1][0].name, ANY
        return word.text, ANY

    def unknown(self, source: Word, outcome: Word, chance: Fraction | None) -> Unknown:
        key = source.key.removeprefix("?")
        if key in self._sources:
            self._sources[key][0].words.append(source)
        else:
            self._sources[key] = (self.names.introduce("source", source, self.form, source.text.removeprefix("?")), {})
        meaning, outcomes = self._sources[key]
        if outcome.key in outcomes:
            outcomes[outcome.key].words.append(outcome)
        else:
            outcomes[outcome.key] = self.names.introduce("outcome", outcome, self.form)
            outcomes[outcome.key].detail = f"an outcome of {source}"
        if chance is not None and (earlier := self._chances.setdefault(outcomes[outcome.key], chance)) != chance:
            self.report.error(outcome, f"the outcome {outcome} already has the chance {number_text(earlier)}")
        return Unknown(meaning.name, outcomes[outcome.key].name)

    def sources(self) -> list[Source]:
        """The sources that `:unknown` has named. Call it once, at the end."""
        found = []
        for meaning, outcomes in self._sources.values():
            names, given = [each.name for each in outcomes.values()], list(map(self._chances.get, outcomes.values()))
            chances = completed(given, meaning.words[0], self.report) if any(given) else ()
            if len(chances) > len(names):
                names.append(unique("nothing", set(outcomes)))
            found.append(Source(meaning.name, tuple(names), chances))
            for outcome, chance in zip(outcomes.values(), chances, strict=False):
                outcome.detail += f", with the chance {number_text(chance)}"
            meaning.detail = f"a source of uncertainty with the outcomes {', '.join(found[-1].outcomes)}"
            if len(names) == 1:
                word = meaning.words[0]
                self.report.unknown(
                    "warning",
                    word,
                    f"the source {word} has only one outcome, so it is certain (an outcome that changes nothing "
                    "is named too, with the effect (:and))",
                    (other.words[0].text for other, _ in self._sources.values()),
                )
        return found
