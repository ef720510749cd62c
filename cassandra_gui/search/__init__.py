"""The Search pane: charts, the tree of partial plans, and where the effort went."""
