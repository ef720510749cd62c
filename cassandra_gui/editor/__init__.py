"""The tabs, the text editor, the outline and the Problems list."""
