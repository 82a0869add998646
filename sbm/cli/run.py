"""`sbm run`."""

import argparse
import csv
import os
import warnings
from contextlib import ExitStack
from pathlib import Path

import numpy as np

import sbm
from sbm import atomic, plots
from sbm.cli import common
from sbm.files.text import spreadsheet_safe
from sbm.measures.auditing import findings_text, left_out
from sbm.mechanisms import running
from sbm.mechanisms.plugins import find_mechanism
from sbm.mechanisms.registry import describe
from sbm.model import validation
from sbm.model.arrays import NO_SERVICE
from sbm.model.phrases import counted, listed

SUMMARY = "Run one mechanism once, and summarise its schedule."
EXAMPLE = (
    "Example: sbm run ratings.csv --mechanism rrsd --delays 3 --horizon 100 --gantt schedule.png"
)
CHART_FORMATS = ("png", "pdf", "svg")
SHOWN_AGENTS, SHOWN_SERVICES = 20, 4
TURNS_HELP = "cut the horizon into K turns, with other agents first in each (default: 1)"
CELLS_AT_ONCE = 2**18


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `sbm run`."""
    common.add_file_arguments(parser)
    parser.add_argument(
        "--mechanism", default="rrsd", help=common.MECHANISM_HELP + " (default: rrsd)"
    )
    parser.add_argument("--turns", type=int, default=1, metavar="K", help=TURNS_HELP)
    parser.add_argument("--schedule", "--csv", metavar="FILE", help="write every use to a CSV file")
    parser.add_argument("--gantt", metavar="FILE", help="draw the first steps, as PNG, PDF or SVG")
    common.add_output_arguments(parser)


def _write_uses(schedule: sbm.Schedule, path: Path) -> None:
    """The rows of `Schedule.to_frame`, a part at a time: all at once they may not fit in memory."""
    market, size = schedule.market, max(1, CELLS_AT_ONCE // schedule.market.n)
    agents, services = (
        np.array(list(map(spreadsheet_safe, names)), dtype=object)
        for names in (market.agents, market.services)
    )
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file, lineterminator=os.linesep)
        rows.writerow(["step", "agent", "service", "free_at"])
        for start in range(0, market.horizon, size):
            steps, i = np.nonzero(schedule.assignments[start : start + size] != NO_SERVICE)
            j = schedule.assignments[start + steps, i]
            columns = start + steps, agents[i], services[j], start + steps + market.delays[i, j]
            rows.writerows(zip(*(column.tolist() for column in columns), strict=True))


def _write(schedule: sbm.Schedule, options: argparse.Namespace) -> None:
    with ExitStack() as files:
        if options.schedule:
            _write_uses(schedule, files.enter_context(atomic.replacing(options.schedule)))
        if options.gantt:
            from matplotlib import pyplot

            pyplot.switch_backend("agg")
            scratch = files.enter_context(atomic.replacing(options.gantt))
            ending = Path(options.gantt).suffix[1:].lower()
            with pyplot.rc_context(plots.PORTABLE):
                sbm.gantt(schedule)
                pyplot.savefig(scratch, format=ending, dpi=150, metadata=plots.UNSTAMPED[ending])


def execute(options: argparse.Namespace) -> None:
    """Run the mechanism, write any files, and print who gets what."""
    inputs = options.file, options.delays, options.mechanism.rpartition(":")[0]
    common.check_output(options.schedule, *inputs)
    common.check_output(options.gantt, *inputs, options.schedule, formats=CHART_FORMATS)
    with common.results_only():
        plain, instance = describe(find_mechanism(options.mechanism)), common.load_instance(options)
        mechanism = left_out.with_turns(plain, validation.whole(options.turns, "--turns"))
        schedule = running.draw_and_call(mechanism, instance.market, options.seed)
    _write(schedule, options)
    for warning in findings_text.unwanted(instance, schedule.counts):
        warnings.warn(warning, sbm.Notice, stacklevel=1)

    utilities = (schedule.counts * instance.rewards).sum(axis=1).tolist()
    uses = [
        {instance.services[j]: int(counts[j]) for j in ranking if counts[j]}
        for counts, ranking in zip(schedule.counts, instance.market.rankings, strict=True)
    ]
    outcomes = list(zip(instance.agents, utilities, uses, strict=True))
    if options.json:
        common.print_json(
            {
                "instance": common.describe(instance),
                "mechanism": options.mechanism,
                "seed": options.seed,
                "turns": options.turns,
                "left_out": utilities.count(0),
                "welfare": schedule.welfare(instance),
                "agents": [{"name": a, "utility": u, "uses": held} for a, u, held in outcomes],
            }
        )
        return
    served = sorted((outcome for outcome in outcomes if outcome[2]), key=lambda o: -o[1])
    print(
        f"{common.headline(instance)}\n"
        f"{options.mechanism}{f' in {options.turns} turns' * (options.turns > 1)}, "
        f"seed {options.seed}: welfare {schedule.welfare(instance):.6g}, "
        f"{counted(schedule.counts.sum(), 'use')}, "
        f"{np.count_nonzero(utilities):,} of {counted(instance.n, 'agent')} served\n"
    )
    rows = [("agent", "utility", "services (uses)")]
    for agent, utility, held in served[:SHOWN_AGENTS]:
        services = [f"{service} ({count})" for service, count in held.items()]
        rows.append((agent, f"{utility:.4g}", listed(services, SHOWN_SERVICES)))
    common.print_table(rows)
    if len(served) > SHOWN_AGENTS:
        print(f"and {len(served) - SHOWN_AGENTS} more; --json lists every agent")
