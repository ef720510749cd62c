"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import get_args

from planner.engine import EngineName, Options
from planner.language.model import Observability
from planner.planspace.search.strategies import FLAW_ORDERS, RANKINGS
from planner.version import __version__

_STATUSES = """\
exit status:
  0  a plan; a clean check; a valid plan
  1  no plan; an invalid plan
  2  bad input or usage
  3  a time, memory or size limit was reached
  4  a fault in Cassandra itself"""


def _positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if (number := kind(text)) > 0:
                return number
        except ValueError:
            pass
        raise ArgumentTypeError(f"{text!r} should be a {'whole ' if kind is int else ''}number above 0")

    return convert


def _outcome(text: str) -> tuple[str, str]:
    source, _, outcome = text.rpartition("=")
    if not (source and outcome):
        raise ArgumentTypeError(f"{text!r} should be SOURCE=OUTCOME")
    return source, outcome


def _table(title: str, lines: dict[str, str]) -> str:
    width = max(map(len, lines))
    return "\n".join([f"{title}:", *(f"  {name:<{width}}  {line}" for name, line in lines.items()), "", ""])


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="cassandra-plan",
        description="Plans under uncertainty, from Cassandra, UCPOP or PDDL files. For the window, run cassandra-gui.",
        epilog=_STATUSES,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, epilog: str = "") -> ArgumentParser:
        # No abbreviations: a flag added later would make one ambiguous, and break the scripts that use it.
        return commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=epilog + _STATUSES,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    _add_task(command("check", "report errors and warnings in domains and problems"))
    strategies = _table("rankings", RANKINGS) + _table("flaw orders", FLAW_ORDERS)
    _add_solve(command("solve", "search for a plan, verify it and print it", strategies))
    verify = command("verify", "prove a saved plan, or show where it fails")
    verify.add_argument("plan", metavar="PLAN", help="a saved plan, or a plain list of actions")
    _add_task(verify)
    _add_observability(verify)
    _add_limits(verify)
    _add_export(command("export", "draw or list a saved plan"))
    return top


def _add_task(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="files that hold the domain and the problem")
    command.add_argument("--problem", metavar="NAME", help="which problem, if the files hold several")


def _add_observability(command: ArgumentParser) -> None:
    meaning = "whether the agent sees every outcome, or only what it observes (default: by the text)"
    command.add_argument("--observability", choices=get_args(Observability), help=meaning)


def _add_limits(command: ArgumentParser) -> None:
    add, usual = command.add_argument, Options()
    add("--time-limit", type=_positive(float), default=usual.time_limit, metavar="SECONDS", help="default: %(default)g")
    add("--memory-limit", type=_positive(int), default=usual.memory_limit, metavar="MB", help="default: %(default)d")


def _add_solve(command: ArgumentParser) -> None:
    _add_task(command)
    add = command.add_argument
    add("--engine", choices=get_args(EngineName), default="auto", help="auto tries plan-space briefly, then belief")
    add("--classic", action="store_true", help="the 1996 algorithm alone: no fail-safe decisions, no simplifying")
    add("--allow-failure", action="store_true", help="give up in the contingencies that cannot be saved")
    add("--loops", action="store_true", help="let the plan go back and try again")
    add("--best", action="store_true", help="improve the plan until it is proved best or a limit comes")
    add("--from", dest="start_from", metavar="PLAN", help="keep this plan as far as it works, and plan the rest")
    _add_observability(command)
    add("--plans", type=_positive(int), metavar="N", help="up to N distinct plans, smallest first; JSON is an array")
    add("--ranking", choices=list(RANKINGS), metavar="NAME", help="how plan-space search ranks partial plans")
    add("--flaw-order", choices=list(FLAW_ORDERS), metavar="NAME", help="which flaw plan-space search mends first")
    add("--lifted", action="store_true", help="keep variables in steps even where the task grounds cheaply")
    _add_limits(command)
    add("--format", choices=("text", "json"), help="default: text, or json if the output file ends in .json")
    add("-o", "--output", metavar="FILE", help="write here, not to standard output")


def _add_export(command: ArgumentParser) -> None:
    add = command.add_argument
    add("plan", metavar="PLAN.json")
    suffixes = ".svg .png .pdf .tex .html .dot .mmd .txt .json .fsm .xml or .plan"
    add("-o", "--output", required=True, metavar="FILE", help=f"ends in {suffixes}")
    add("--view", choices=("links", "flowchart"), help="what supplies what (the default), or what to do next")
    add("--page", choices=("slide", "a4", "column"), help="fit the picture to pages (default: its size as drawn)")
    add("--scale", type=_positive(float), default=2.0, help="pixels to a point, for PNG (default: %(default)g)")
    add("--contingency", type=_outcome, action="append", metavar="SOURCE=OUTCOME", help="only this outcome; repeatable")
    add("--legend", action="store_true", help="add a key to the shapes and arrows")
    add("--detail", choices=("order", "links", "conditions"), help="what the arrows show (default: by the plan's size)")
    add("--direction", choices=("across", "down"), help="which way the plan runs (default: across, or to fit)")
