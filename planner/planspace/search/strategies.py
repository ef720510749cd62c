"""The names of the search strategies that a user can choose. It imports nothing, so that listing them is free."""

RANKINGS = {
    "reuse": "steps, plus the additive cost of each open condition that no step of the plan can supply",
    "additive": "steps, plus the additive cost of every open condition",
    "greedy": "like reuse, but what remains counts half as much again: longer plans, found sooner",
    "branch-by-branch": "one branch at a time, and what remains of it counts three times; seldom goes back",
    "paper": "plain best-first search: steps, plus open conditions, plus unsafe links",
}

FLAW_ORDERS = {
    "most-work": "unsafe links, then the newest step's open condition that needs the most work",
    "local-fewest": "unsafe links, then the newest step's open condition with the fewest refinements",
    "fewest": "the flaw with the fewest refinements",
    "sensing-first": "unsafe links, then what needs an outcome, then what precedes the decisions, then the branches",
    "paper": "Figure 13: the newest unsafe link, then the newest open condition",
}
