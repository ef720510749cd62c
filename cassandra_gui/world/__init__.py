"""The World view: a problem as a picture, to edit and to play plans in."""
