"""A problem as a world of things and facts, and the edits that gestures on its picture make."""
