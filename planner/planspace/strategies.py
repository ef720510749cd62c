"""The names of the search strategies that a user can choose. It imports nothing, so that listing them is free."""

RANKINGS = {
    "reuse": "steps, plus the additive cost of each open condition that no step of the plan can supply",
    "additive": "steps, plus the additive cost of every open condition",
    "greedy": "like reuse, but what remains counts double: longer plans, found sooner",
    "paper": "plain best-first search: steps, plus open conditions, plus unsafe links",
}

FLAW_ORDERS = {
    "most-work": "unsafe links, then the newest step's open condition that needs the most work",
    "local-fewest": "unsafe links, then the newest step's open condition with the fewest refinements",
    "fewest": "the flaw with the fewest refinements",
    "paper": "Figure 13: the newest unsafe link, then the newest open condition",
}
