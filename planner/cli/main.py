"""Runs a command, and turns whatever goes wrong into a message and an exit status."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec, module_from_spec
from io import TextIOWrapper
from typing import NoReturn

from planner.cli.arguments import parser
from planner.cli.commands import BAD_INPUT_STATUS, UsageError, report, run_check, run_export, run_solve, run_verify
from planner.cli.watchdog import LIMIT_STATUS
from planner.errors import InputError, LimitReached

_COMMANDS = {"check": run_check, "solve": run_solve, "verify": run_verify, "export": run_export}
_FAULT_STATUS = 4
_INTERRUPTED_STATUS = 130


def run(words: Sequence[str]) -> int:
    arguments = parser().parse_args(words)
    try:
        return _COMMANDS[arguments.command](arguments)
    except InputError as error:
        report(error.diagnostics)
        return BAD_INPUT_STATUS
    except UsageError as error:
        status, message = BAD_INPUT_STATUS, f"error: {error}"
    except BrokenPipeError:
        return 0  # The reader, such as `head`, has had enough.
    except OSError as error:
        target = vars(arguments).get("output") or "the output"
        status, message = BAD_INPUT_STATUS, f"error: cannot write {target}: {error.strerror}"
    except (LimitReached, MemoryError) as error:
        status, message = LIMIT_STATUS, f"stopped: {str(error) or 'memory ran out'}"
    except ImportError as error:
        status, message = _FAULT_STATUS, f"error: a library that this command needs is not installed: {error}"
    except KeyboardInterrupt:
        status, message = _INTERRUPTED_STATUS, "interrupted"
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        status, message = _FAULT_STATUS, f"internal error: {error!r}. Set PYTHONDEVMODE=1 to see where."
    print(f"cassandra-plan: {message}", file=sys.stderr)
    return status


def main() -> NoReturn:
    # Plans are UTF-8 whatever the console's code page; a file name that is not must still print.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # A search makes millions of objects and few cycles, so collecting often only slows it.
    gc.set_threshold(200_000, 50, 1000)
    # OxiDD's `__init__` only looks up its own version, which takes a sixth of a small task's time. We use its modules.
    if oxidd := find_spec("oxidd"):
        sys.modules.setdefault("oxidd", module_from_spec(oxidd))
    status = run(sys.argv[1:])
    try:
        with suppress(BrokenPipeError):
            sys.stdout.flush()
    except OSError as error:
        print(f"cassandra-plan: error: cannot write the output: {error.strerror}", file=sys.stderr)
        status = BAD_INPUT_STATUS
    sys.stderr.flush()
    os._exit(status)  # Freeing those objects one by one would take seconds.
