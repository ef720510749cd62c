"""A text as the designer shows it, and the span edits that its gestures make."""
