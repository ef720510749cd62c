"""What an editor needs of the language: span edits, layout, completion, renaming and the designer's model."""
