"""Drawings as PNG or PDF, painted by Qt in a process of its own.

Qt allows one application object to a process, and ends the process if it finds no display. Apart from the caller, it
needs no display, and the caller may have a Qt application of any kind, before or after, or none.
"""

import math
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from planner.diagram.drawing import Drawing

_LONGEST_SIDE = 32_000  # QPainter's limit.
_MOST_PIXELS = 120_000_000
_LONGEST_PAGE = 14_400  # PDF's limit.
_PROGRAM = "import sys; sys.path.insert(0, sys.argv[1]); from planner.diagram.painter.files import main; main()"


def to_png(drawing: Drawing, scale: float) -> bytes:
    box = drawing.box
    most = min(_LONGEST_SIDE / max(box.width, box.height), math.sqrt(_MOST_PIXELS / (box.width * box.height)))
    if scale > most:
        raise ValueError(
            f"a PNG of {box.width * scale:,.0f} by {box.height * scale:,.0f} pixels is too large;"
            f" choose a scale of at most {0.95 * most:.2g}, one contingency, or SVG"
        )
    if scale * min(box.width, box.height) < 1:
        raise ValueError(f"at a scale of {scale:g} the picture would be less than a pixel high or wide")
    return _paint("png", [drawing], scale, "")


def to_pdf(pages: Sequence[Drawing], title: str) -> bytes:
    longest = max(max(page.box.width, page.box.height) for page in pages)
    return _paint("pdf", pages, min(1.0, _LONGEST_PAGE / longest), title)


def _paint(kind: str, pages: Sequence[Drawing], scale: float, title: str) -> bytes:
    # Off screen, Qt for Windows has no fonts; but Windows always has a desktop.
    platform = "windows" if sys.platform == "win32" else "offscreen"
    done = subprocess.run(
        [sys.executable, "-P", "-c", _PROGRAM, Path(__file__).parents[3]],
        input=pickle.dumps((kind, list(pages), scale, title)),
        env=os.environ | {"QT_QPA_PLATFORM": platform, "QT_QPA_PLATFORMTHEME": ""},
        capture_output=True,
    )
    if done.returncode or not done.stdout:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or f"status {done.returncode}"
        raise ValueError(f"Qt could not paint the {kind.upper()} ({reason}); SVG and TikZ do not need it")
    return done.stdout
