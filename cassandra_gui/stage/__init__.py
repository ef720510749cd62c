"""The middle of the window, where every pane puts the plan that it speaks of."""
