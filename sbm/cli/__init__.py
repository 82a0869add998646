"""The `sbm` command."""

import argparse
import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextvars import copy_context
from typing import Any, NoReturn

import sbm
from sbm import early_interrupt
from sbm.cli import audit, interrupts, reproduce, run, search

BAD_INPUT, INTERRUPTED = 2, early_interrupt.INTERRUPTED
COMMANDS = {"run": run, "audit": audit, "search": search, "reproduce": reproduce}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"sbm: error: {message} (see {self.prog} --help)\n")


def _show_notice(message: Warning | str, *details: Any, **more: Any) -> None:
    print(f"sbm: notice: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, by default the process's own, and return its exit code."""
    parser = _Parser(
        prog="sbm", description="Run and audit sequential blocked matching mechanisms."
    )
    parser.add_argument("--version", action="version", version=f"sbm {sbm.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        command = commands.add_parser(
            name, help=module.SUMMARY, description=module.SUMMARY, epilog=module.EXAMPLE
        )
        module.add_arguments(command)
    options, unknown = parser.parse_known_args(arguments)
    if unknown and options.command != "reproduce":
        parser.error(f"unrecognised arguments: {' '.join(unknown)}")
    options.passed_on = unknown
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the terminal
    try:
        early_interrupt.hand_back()
        if arguments is None and options.command != "reproduce":  # Snakemake cleans up for itself
            interrupts.exit_on_interrupt()
            # Looking for garbage among numba's and SciPy's objects would take a tenth of an audit.
            gc.set_threshold(100_000)
            atexit.register(gc.freeze)
        with warnings.catch_warnings():
            warnings.simplefilter("always", sbm.Notice)
            warnings.showwarning = _show_notice
            # In a context of its own, so that a limit which it sets ends with it.
            return int(copy_context().run(COMMANDS[options.command].execute, options) or 0)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (ValueError, OSError) as error:
        print(f"sbm: error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
