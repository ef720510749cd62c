"""The Simulate pane: a plan carried out step by step."""
