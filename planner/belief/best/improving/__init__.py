"""Local search around the plan in hand, for tasks that are too large for a proof."""
