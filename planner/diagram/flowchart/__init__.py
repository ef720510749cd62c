"""The view of a plan that says what to do next: blocks, laid out in lanes, and wrapped into columns."""
