"""Cassandra: search in the space of partial plans (Sections 2 to 5 of the paper)."""
