"""The `cassandra-gui` command. Every child process imports this module, so Qt is imported only in `main`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from cassandra_gui.window.requirements import graphviz_can_load, what_is_missing
from planner.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="cassandra-gui",
        description="Write a planning task with uncertainty, find a contingency plan for it, and explore the plan.",
        epilog="With no FILE it opens the files of the last session, or an example. F5 plans and F1 opens the manual. "
        "To plan without a display, use cassandra-plan.",
    )
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a domain or problem (.cas, .pddl, .lisp) or a plan (.json, .plan)",
    )
    parser.add_argument("--run", action="store_true", help="start planning at once")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    chosen = parser.parse_intermixed_args(arguments)
    try:
        from PySide6 import QtWidgets  # noqa: F401
    except ImportError as error:
        print(what_is_missing(str(error)), file=sys.stderr)
        return 1
    if not graphviz_can_load():
        print(what_is_missing("Graphviz cannot load."), file=sys.stderr)
        return 1
    from cassandra_gui.window.launching import launch

    return launch(chosen.files, chosen.run)
