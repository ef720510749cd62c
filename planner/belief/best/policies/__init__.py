"""Solves the explored part of the process exactly, and turns the solution into the nodes of a plan."""
