"""Reads the record of a search in the planning process, a few rows at a time, and puts it into words."""
