"""Editing any plan as its control flow, comparing plans, and reading those of other planners."""
