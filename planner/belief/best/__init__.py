"""The best plan: the highest chance of the goal, and then the least mean cost. See docs/costs.md."""
