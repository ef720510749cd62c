"""The Search pane: the tree of each stage of a search, its charts, where its effort went, and what is known."""
