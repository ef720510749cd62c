"""A decision as the question that it asks, and each branch as its answer."""

from planner.plan.plan import Rule, Step

_NOT = "(not "


def atom_of(literal: str) -> str:
    return literal[len(_NOT) : -1] if literal.startswith(_NOT) else literal


def in_words(literal: str) -> str:
    """Without its brackets: `not opened p2-3`."""
    atom = atom_of(literal)
    bare = atom[1:-1] if atom.startswith("(") and atom.endswith(")") else atom
    return bare if atom == literal else f"not {bare}"


def question(decision: Step) -> str:
    if decision.take_all:
        return "take every branch"
    facts = _facts(decision)
    if not facts:
        return decision.title
    return f"{in_words(facts[0])}?" if len(facts) == 1 else "which holds?"


def answer(decision: Step, branch: str) -> str:
    """A branch goes by its name where nothing is tested, as in a decision that the search has only begun."""
    rules = [rule for rule in decision.rules if rule.branch == branch]
    facts = _facts(decision)
    if decision.take_all or not facts or not rules:
        return branch
    if not all(rule.tests for rule in rules):
        return "otherwise" if sum(not rule.tests for rule in decision.rules) == 1 else branch

    def tests(rule: Rule) -> str:
        if len(facts) == 1 and len(rule.tests) == 1:
            return "yes" if rule.tests[0] == facts[0] else "no"
        return " and ".join(map(in_words, rule.tests))

    return ", or ".join(dict.fromkeys(map(tests, rules)))


def share(decision: Step, branch: str) -> str:
    """How often the branch is taken, or nothing if that is not known."""
    shares = [rule.share for rule in decision.rules if rule.branch == branch and rule.share is not None]
    return percent(sum(shares)) if shares and not decision.take_all else ""


def answer_with_share(decision: Step, branch: str) -> str:
    return " ".join(filter(None, (answer(decision, branch), share(decision, branch))))


def percent(chance: float) -> str:
    """Never rounds to 0% or to 100% what is not quite so."""
    if 1e-12 < chance < 0.001 or 0.999 < chance < 1 - 1e-12:
        return "<0.1%" if chance < 0.5 else ">99.9%"
    return f"{round(100 * chance, 0 if 0.01 <= chance <= 0.99 else 1):g}%"


def _facts(decision: Step) -> list[str]:
    return list(dict.fromkeys(atom_of(test) for rule in decision.rules for test in rule.tests))
