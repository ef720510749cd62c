"""Measures speed and memory. `docs/benchmarks.md` gives the commands and their results."""
