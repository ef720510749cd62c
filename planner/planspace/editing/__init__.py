"""Refining a partial plan by hand."""
