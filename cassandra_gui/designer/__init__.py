"""The Design view: diagrams and tables whose every change is an edit of the text."""
