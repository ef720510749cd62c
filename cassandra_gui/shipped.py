"""Finds the files that ship with the window."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; a checkout keeps them at its top level.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
EXAMPLES = RESOURCES / "examples"
DOCS = _ROOT / "docs"
