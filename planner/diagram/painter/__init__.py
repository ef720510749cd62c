"""Paints drawings with Qt: for the window, and for PNG and PDF. No other part of the planner imports Qt."""
