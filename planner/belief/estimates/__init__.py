"""Heuristics: how far a belief is from the goal, judged by relaxed plans."""
