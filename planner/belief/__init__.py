"""Search over beliefs, for tasks too large for plan-space search."""
