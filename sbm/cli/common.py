"""What the commands share: the options that describe a file, and ways of printing."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

import sbm
from sbm import atomic
from sbm.files.options import LAYOUTS
from sbm.measures.auditing.findings_text import aligned
from sbm.measures.auditing.findings_text import headline as headline
from sbm.mechanisms.registry import BUILT_IN
from sbm.model import validation

MECHANISM_HELP = f"{', '.join(BUILT_IN)}, or your own as file.py:function"
_YES_OR_NO = argparse.BooleanOptionalAction
# Each keyword of `sbm.load`, and what argparse needs for its flag.
_LOAD_OPTIONS: dict[str, dict[str, Any]] = {
    "layout": {
        "choices": LAYOUTS,
        "help": "ratings (higher is better), ranks (1 is best), choices (a column for each place, "
        "or a;b;c in one cell), or long (agent, service, rating)",
    },
    "ignore": {
        "action": "append",
        "metavar": "COLUMN",
        "help": "skip a column, by heading, number or range (1-17); may be repeated",
    },
    "missing": {
        "action": "append",
        "metavar": "VALUE",
        "help": "a number or text that stands for no answer, such as 99; may be repeated",
    },
    "unranked": {
        "choices": ["last", "never"],
        "help": "services left out come last (the default for rankings), or are never assigned",
    },
    "scale": {
        "action": "append",
        "metavar": "WORDS",
        "help": "words for answers, worst first: No,Maybe,Yes; if one holds a comma, repeat the "
        "flag for each",
    },
    "repeated": {
        "choices": ["first", "last"],
        "help": "which row counts if an agent answered twice",
    },
    "reverse": {
        "action": _YES_OR_NO,
        "help": "turn the answers round, if they were read upside down",
    },
    "literal": {
        "action": _YES_OR_NO,
        "help": "take every name as written, even 'Mon, Wed', 'Nothing' or 'Total'",
    },
    "header": {"action": _YES_OR_NO, "help": "the first row holds headings"},
    "agent_column": {"action": _YES_OR_NO, "help": "the first column names the agents"},
    "decimal": {"choices": [".", ","], "metavar": "MARK", "help": "the decimal mark, '.' or ','"},
    "encoding": {"help": "for text that is not Unicode, such as cp1250"},
    "sheet": {"help": "the sheet of a workbook that has several"},
}
# Shown on a terminal only, and only once the work has taken a second.
progress_bar = partial(tqdm, disable=None, delay=1, leave=False)


def results_only() -> redirect_stdout[Any]:
    """Keep whatever a user's mechanism prints out of the results."""
    return redirect_stdout(sys.stderr)


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the seed, and the choice of JSON."""
    parser.add_argument("--seed", type=int, default=0, help="seed of every draw (default: 0)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the file, and a flag for each argument of `sbm.load`."""
    parser.add_argument("file", help="a table (CSV, TSV, xlsx), a PrefLib file, or a JSON instance")
    parser.add_argument(
        "--delays",
        help="a number, one for each service (2,1,3), or a table file (default: 3, or the JSON's)",
    )
    parser.add_argument("--horizon", help="the number of steps (default: 100, or the JSON's)")
    group = parser.add_argument_group("reading the file (an error says when one is needed)")
    for name, settings in _LOAD_OPTIONS.items():
        group.add_argument("--" + name.replace("_", "-"), **settings)


def load_instance(options: argparse.Namespace) -> sbm.Instance:
    """The instance that the file and its flags describe."""
    delays = options.delays
    if delays is not None and re.fullmatch(r"[-+\d.,eE ]+", delays):
        delays = delays.split(",") if "," in delays else validation.whole(delays, "the delay")
    given = {name: getattr(options, name) for name in _LOAD_OPTIONS}
    return sbm.load(options.file, delays, options.horizon, **given)


def file_arguments(options: argparse.Namespace) -> list[str]:
    """The arguments that make another command read the same instance, not yet quoted."""
    words = [f"./{options.file}" if options.file.startswith("-") else options.file]
    for name in ("delays", "horizon", *_LOAD_OPTIONS):
        flag = name.replace("_", "-")
        for value in validation.as_tuple(getattr(options, name)):
            if isinstance(value, bool):
                words.append(f"--{flag}" if value else f"--no-{flag}")
            else:
                words += [f"--{flag}={value}"] if value.startswith("-") else [f"--{flag}", value]
    return words


def check_output(path: str | None, *inputs: str | None, formats: Sequence[str] = ()) -> None:
    """Fail before any work if the result could not be kept, or would replace an input."""
    if path is None:
        return
    target = atomic.writable(path)
    if any(name and Path(name).resolve() == target for name in inputs):
        raise ValueError(f"cannot write {path}: the command already uses that file")
    if formats and Path(path).suffix[1:].lower() not in formats:
        raise ValueError(f"cannot write {path}: it must end in .{' or .'.join(formats)}")


def describe(instance: sbm.Instance) -> dict[str, Any]:
    """An instance's sizes, for JSON."""
    return {
        "agents": instance.n,
        "services": instance.s,
        "horizon": instance.horizon,
        "shortest_delay": int(instance.delays.min()),
        "longest_delay": int(instance.delays.max()),
    }


def print_json(result: dict[str, Any]) -> None:
    """JSON has no infinity, so an unbounded ratio is null."""
    finite = json.loads(json.dumps({"version": 1, **result}), parse_constant=lambda _: None)
    print(json.dumps(finite, indent=2))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows of text in columns."""
    print(*aligned(rows), sep="\n")
