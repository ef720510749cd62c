"""The partial plan and its elements (5.1)."""
