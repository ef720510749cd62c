"""Contingency planning after Pryor and Collins (1996)."""
