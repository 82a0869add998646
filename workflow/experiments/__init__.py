"""The experiments, in the order of the report. A new one is a module and a line here."""

from importlib import import_module

from workflow.experiment import Claim, Experiment

# Each group is rendered by one job, since importing the plotting libraries takes seconds.
GROUPS = {
    "summary": ("summary",),
    "offline": (
        "deterministic",
        "randomised",
        "incentives",
        "distortion",
        "proof_steps",
        "derandomised",
        "trivial",
    ),
    "online": ("regret", "misranking", "ic_regret", "exploration", "hardness"),
    "comparison": ("scaling", "tradeoff"),
    "datasets": ("datasets",),
    "openshop": ("openshop",),
}
NAMES = tuple(name for group in GROUPS.values() for name in group)
# These run only when the config key of the same name is set.
OPTIONAL = ("datasets", "openshop")


def load(name: str) -> Experiment:
    return import_module(f"{__name__}.{name}").EXPERIMENT


def claims() -> list[Claim]:
    return [claim for name in NAMES for claim in load(name).claims]
