"""Says why Qt or Graphviz cannot start. It imports no Qt, which may be what fails."""

import contextlib
import os
import re
import subprocess
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

_WITHOUT_A_WINDOW = "To plan without a window, use cassandra-plan."
# The packages whose names do not follow from their libraries' names.
_PACKAGES = {"libz": "zlib1g"} | dict.fromkeys(["libglib-2.0", "libgobject-2.0", "libgthread-2.0"], "libglib2.0-0")


def what_is_missing(complaint: str) -> str:
    """A message for the user. `complaint` is what Qt said, which often blames the wrong library."""
    lines: list[str] = []
    if sys.platform == "linux":
        if libraries := missing_libraries([*_qt_files(), *_graphviz_files()]):
            packages = dict.fromkeys(map(debian_package, libraries))
            lines += [
                f"It needs system libraries that are not installed: {', '.join(libraries)}.",
                f"On Debian or Ubuntu: sudo apt-get install {' '.join(packages)}",
            ]
        display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        if not display:
            lines.append("There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Over SSH, try ssh -X.")
        elif "could not connect to display" in complaint or "Failed to create wl_display" in complaint:
            lines.append(f"The display {display} does not answer, or does not let this user in.")
    return "\n".join(["cassandra-gui: the window cannot open.", *(lines or [complaint.strip()]), _WITHOUT_A_WINDOW])


def graphviz_can_load() -> bool:
    """Only a child process loads it, so otherwise the lack would not show until the first plan."""
    return sys.platform != "linux" or not missing_libraries(_graphviz_files())


def missing_libraries(files: Iterable[Path]) -> list[str]:
    """The shared libraries that these files need, directly or not, and that the loader cannot find."""
    found: set[str] = set()
    for file in files:
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            listed = subprocess.run(
                ["ldd", file],
                capture_output=True,
                text=True,
                errors="replace",
                timeout=10,
                env=os.environ | {"LC_ALL": "C"},
            )
            found.update(re.findall(r"(\S+) => not found", listed.stdout))
    return sorted(found)


def debian_package(library: str) -> str:
    """Debian's rule: the name, then the version, with a hyphen if the name ends in a digit."""
    name, _, version = library.lower().partition(".so.")
    return _PACKAGES.get(name) or f"{name}{'-' if name[-1].isdigit() else ''}{version}"


def _qt_files() -> list[Path]:
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        return []
    qt = Path(spec.origin).parent / "Qt"
    platform = "wayland" if os.environ.get("WAYLAND_DISPLAY") and not os.environ.get("DISPLAY") else "xcb"
    return [*qt.glob("lib/libQt6Widgets.so.6"), *qt.glob(f"plugins/platforms/libq{platform}*.so")]


def _graphviz_files() -> list[Path]:
    spec = find_spec("pygraphviz")
    return [] if spec is None or spec.origin is None else list(Path(spec.origin).parent.glob("_graphviz*.so"))
