"""The pane that draws the plan."""
