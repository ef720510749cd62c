"""Search for strong cyclic plans: plans that may go back and try again."""
