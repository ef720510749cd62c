"""Editing any plan in the graph: insert, delete, replace, move, rejoin, and finish."""
