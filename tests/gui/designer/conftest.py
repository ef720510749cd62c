import pytest

from tests.gui.designer.typist import Typist
from tests.gui.editor.conftest import new_author

__all__ = ["new_author"]


@pytest.fixture
def author(new_author):
    return Typist(new_author().workspace)
