"""Putting a plan to work: as a state machine, as a behaviour tree, or through the executor."""
