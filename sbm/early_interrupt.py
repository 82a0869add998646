"""Imported first, so that Ctrl-C ends the `sbm` command quietly while the library is loading.

A program that only imports sbm keeps its own handler.
"""

import os
import re
import signal
import sys

from sbm import atomic

INTERRUPTED = 130


def leave(*_: object) -> None:
    """Remove any unfinished file, and end the process at once."""
    for scratch in tuple(atomic.UNFINISHED):
        scratch.unlink(missing_ok=True)
    os.write(2, b"\n" * os.isatty(2))  # past any progress bar
    os._exit(INTERRUPTED)


def hand_back() -> None:
    """Let Ctrl-C raise KeyboardInterrupt again, now that the command is ready for it."""
    if signal.getsignal(signal.SIGINT) is leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


# While Python looks for the module of `python -m sbm`, only its own arguments name it.
_program = sys.orig_argv[-len(sys.argv)] if sys.argv[:1] == ["-m"] else "".join(sys.argv[:1])
if (
    re.fullmatch(r"(-m|.*[/\\])?sbm", _program)
    and signal.getsignal(signal.SIGINT) is signal.default_int_handler  # a background job ignores it
):
    signal.signal(signal.SIGINT, leave)
