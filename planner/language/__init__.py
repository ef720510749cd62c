"""Reads the Cassandra dialect, UCPOP's Lisp files and PDDL into one model."""
