"""Searches that are guided by bounds, and so can prove a plan best."""
