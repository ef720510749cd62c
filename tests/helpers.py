from pathlib import Path

from planner import load_task, parse_task

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "resources" / "examples"
DATA = ROOT / "tests" / "data"

__all__ = ["DATA", "EXAMPLES", "ROOT", "example", "parse_task"]


def example(name):
    return load_task(EXAMPLES / f"{name}.cas")
