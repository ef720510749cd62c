"""Problem -> Task: interned literals, ground actions, reachability."""
