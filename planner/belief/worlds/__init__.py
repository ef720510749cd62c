"""Beliefs, what an action makes of them, and the weakest preconditions of solved steps."""
