"""The pane that describes what is selected in the plan."""
