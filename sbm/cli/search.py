"""`sbm search`."""

import argparse
import inspect
import itertools

import sbm
from sbm.cli import common, progress
from sbm.measures.auditing.findings_text import apart
from sbm.measures.worst_rewards import GOALS
from sbm.mechanisms.orders import kinds
from sbm.mechanisms.plugins import find_mechanism
from sbm.model.phrases import counted

SUMMARY = "Search for the instance on which a mechanism does worst."
EXAMPLE = "Example: sbm search --mechanism rrsd --goal incentive --output worst.json"
_SPACE = {
    "agents": "the most agents (default: 40, or 4 unless the mechanism is anonymous)",
    "services": "the number of services (default: %(default)s)",
    "longest_delay": "the longest delay (default: the horizon)",
    "horizon": "the number of steps (default: 1000 for distortion, 60 for incentive)",
    "evaluations": "how many instances to try (default: %(default)s)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `sbm search`."""
    parser.add_argument(
        "--mechanism", default="rrsd", help=common.MECHANISM_HELP + " (default: rrsd)"
    )
    parser.add_argument(
        "--goal",
        choices=GOALS,
        default="distortion",
        help="the highest distortion (the default), or the lowest incentive ratio",
    )
    defaults = inspect.signature(sbm.search).parameters
    for name, text in _SPACE.items():
        parser.add_argument(
            "--" + name.replace("_", "-"), type=int, default=defaults[name].default, help=text
        )
    parser.add_argument("--output", metavar="FILE", help="save the instance as a .json file")
    common.add_output_arguments(parser)


def execute(options: argparse.Namespace) -> None:
    """Search, and print or save the worst instance found."""
    common.check_output(options.output, formats=["json"])
    space = {name: getattr(options, name) for name in _SPACE}
    with progress.ticking("compiling", "searching") as report, common.results_only():
        mechanism, done = find_mechanism(options.mechanism), itertools.count(1)
        found = sbm.search(
            mechanism, options.goal, seed=options.seed, **space,
            progress=lambda: report(next(done), options.evaluations),
        )  # fmt: skip
    instance = found.instance
    if options.output:
        sbm.save(instance, options.output)
    if options.json:
        asked = {name: getattr(options, name) for name in ("mechanism", "goal", "seed")}
        common.print_json(asked | vars(found) | {"instance": common.describe(instance)})
        return
    measure = "distortion" if options.goal == "distortion" else "incentive ratio"
    print(
        f"{options.mechanism}: {measure} {apart(found.value, 1, 4, 'f')[0]} ({found.label}) "
        f"on the worst of {counted(found.evaluations, 'instance')} tried\n"
        f"searched: {found.space}\n"
        f"found: {common.headline(instance)}\n"
    )
    rows = [("agents", "ranking", "delays", "rewards")]
    for group in kinds(instance.market):
        for rewards in dict.fromkeys(tuple(instance.rewards[i]) for i in group):
            same = [i for i in group if tuple(instance.rewards[i]) == rewards]
            rows.append(
                (f"{same[0]}" + f" and {len(same) - 1} like her" * (len(same) > 1),
                 " > ".join(map(str, instance.market.rankings[same[0]])),
                 " ".join(map(str, instance.delays[same[0]])),
                 " ".join(f"{reward:.3g}" for reward in rewards))
            )  # fmt: skip
    common.print_table(rows)
    if found.report and found.value < 1:
        print(f"\nagent {found.agent} gains by reporting {' > '.join(map(str, found.report))}")
