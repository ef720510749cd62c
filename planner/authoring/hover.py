"""What to say about the word under the pointer."""

import re
from collections.abc import Sequence

from planner.authoring.analysis import Name
from planner.authoring.completion import prefix_at
from planner.authoring.lines import enclosing, head_at, in_comment
from planner.language.model import fold
from planner.language.vocabulary import OPERATORS

_REST = re.compile(r"[^\s();]*")
_KEYWORDS = {
    "operator": "Something that the agent can do.",
    "action": "Something that the agent can do.",
    "durative-action": "An action that takes time. Such actions are performed one at a time.",
    "duration": "How long the step takes, which is also its cost.",
    "derived": "A rule: the fact holds just when the condition of some rule for it does.",
    "cost": "What each step of this operator costs.",
    "increase": "(increase (total-cost) N): the step costs N.",
    "probabilistic": "Each effect happens with the chance before it. With what is left to 1, nothing happens.",
    "parameters": "The variables that each step of this operator binds to objects.",
    "precondition": "What must hold before the step.",
    "effect": "What the step changes. Everything else stays as it was.",
    "observe": "After the step, the agent knows whether this atom holds.",
    "know-if": "As an effect: the agent sees whether the atom holds. As a condition: the agent must know that.",
    "unknown": "(:unknown SOURCE OUTCOME): this is how a source of uncertainty turned out.\n"
    "(unknown ATOM): at the start, the agent does not know whether the atom holds.",
    "oneof": "Exactly one of these, and the agent cannot choose which.",
    "when": "An effect that happens only if its condition holds before the step.",
    "forall": "For every binding of the variables.",
    "exists": "For at least one binding of the variables.",
    "imply": "If the first part holds, so does the second.",
    "and": "All of these.",
    "or": "At least one of these.",
    "not": "As a condition: this does not hold. As an effect: this becomes false.",
    "eq": "Both terms name the same object.",
    "neq": "The terms name different objects.",
    "predicates": "The kinds of fact that the domain speaks of.",
    "init": "What holds at the start. What is neither stated nor uncertain is false.",
    "inits": "What holds at the start. What is neither stated nor uncertain is false.",
    "goal": "What must hold at the end, in every contingency.",
}


def describe(text: str, offset: int, names: Sequence[Name]) -> str:
    rest = _REST.match(text, offset, offset + 200)
    word = prefix_at(text, offset) + (rest[0] if rest else "")
    if not word or in_comment(text, offset):
        return ""
    if word.startswith("?"):
        return _variable(text, offset, word)
    meanings = [f"{name.kind} {name.detail or name.name}" for name in names if fold(name.name) == fold(word)]
    return "\n".join(dict.fromkeys(meanings)) or _KEYWORDS.get(word.lower().lstrip(":"), "")


def _variable(text: str, offset: int, word: str) -> str:
    """Its type is the one at its first mention in the nearest form that could declare it."""
    mention = re.compile(
        rf"(?:\(([^\s()?:]+)\s+)?{re.escape(word)}(?![^\s()])(?:(?:\s+\?[^\s()]+)*\s+-\s*(\([^()]*\)|[^\s()]+))?",
        re.IGNORECASE,
    )
    for bracket in enclosing(text, offset):
        head = head_at(text, bracket)
        end = offset + 200 if head in OPERATORS else text.find(")", bracket) + 1
        if head in (*OPERATORS, "forall", "exists") and (found := mention.search(text, bracket, end)):
            kind = found[2] or found[1]
            return f"variable {word} - {kind}" if kind else f"variable {word}"
    return f"variable {word}"
