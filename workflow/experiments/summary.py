"""The paper's Table 1, with what we measured beside it."""

from workflow import fitting, measuring
from workflow.experiment import Data, Experiment, Frame, Rows, Section, Table
from workflow.experiments.distortion import MAIN
from workflow.experiments.scaling import KEYS, OWN


def growth(sizes: Frame, values: Frame) -> str:
    return (
        f"{values.iloc[-1]:.3g} at s = {sizes.iloc[-1]} (slope"
        f" {fitting.exponent(sizes, values):.2f})"
    )


def table1(data: Data) -> Rows:
    one_step, anonymous = data.one_step_adversary, data.anonymous_bound
    hard = data.hard_families[data.hard_families.family == MAIN]
    drrsd = data.scaling_welfare[data.scaling_welfare.family == OWN].query("mechanism == 'drrsd'")
    drrsd = measuring.joined(drrsd, data.scaling_optimum, KEYS)
    lies = data.worst_found.query("goal == 'incentive' and mechanism == 'drrsd'")
    lowest = min(data.crowded_liar.ratio.min(), data.incentive_search.value.min())
    for mechanism, distortion, measured, ratio, found in (
        (
            "Any deterministic (lower bound)",
            "Ω(s)",
            growth(one_step.n, one_step.distortion),
            "(0, 1]",
            "",
        ),
        (
            "DRRSD (upper bound)",
            "O(s)",
            growth(drrsd.s, drrsd.lower),
            "1 − 1/e",
            f"{lies.value.min():.3f} (n ≤ {lies.agents.max()})",
        ),
        (
            "Any randomised (lower bound)",
            "Ω(√s)",
            growth(anonymous.n, anonymous.least_distortion),
            "(0, 1]",
            "",
        ),
        (
            "RRSD (upper bound)",
            "O(√s)",
            growth(hard.n, hard.distortion_lower),
            "1 − 1/e",
            f"{lowest:.3f}",
        ),
    ):
        yield {
            "mechanism": mechanism,
            "distortion: paper": distortion,
            "distortion: measured": measured,
            "incentive ratio: paper": ratio,
            "incentive ratio: lowest found": found,
        }


def text(data: Data) -> list[str]:
    return [
        "Distortion is the optimal welfare over a mechanism's expected welfare, so lower is better."
        " The incentive ratio is an agent's truthful utility over that of her best lie, so 1 is"
        " truthful."
    ]


EXPERIMENT = Experiment(
    reads=("deterministic", "randomised", "incentives", "distortion", "scaling", "tradeoff"),
    sections=(
        Section(
            "Table 1, measured",
            text,
            (
                Table(
                    "table1",
                    table1,
                    "Distortion is measured on a hard family for each row, with its slope on"
                    " log-log axes: 1 is linear in s, and 0.5 is √s. The first row is at T = 1, and"
                    " DRRSD has long blocks. 1 − 1/e is 0.632.",
                ),
            ),
        ),
    ),
)
