from tests.gui.editor.conftest import author, new_author

__all__ = ["author", "new_author"]
