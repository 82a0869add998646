from sbm.mechanisms.registry import RECORDS
from workflow.experiments.paper.summary.judge import largest_size
from workflow.framework import rounding
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.judging import comparing, fitting, pool
from workflow.judging.rules import stand
from workflow.measure.delay_families import OWN_SERVICE, OWN_SERVICE_DELAY_S
from workflow.presentation.exhibits import table

COLUMNS = (
    "mechanism",
    "distortion: paper",
    "distortion: measured",
    "incentive ratio: paper",
    "incentive ratio: lowest found",
)
REPAIRED_COLUMNS = (
    "mechanism",
    "distortion: paper",
    "distortion: true",
    "distortion: measured",
    "ratio: true",
    "ratio: lowest found",
)
UNCONFIRMED, PRINTED_RATIO = "not confirmed", " (paper: 1 − 1/e)"
MECHANISMS = {
    "DRRSD": "drrsd",
    "RRSD": "rrsd",
    "Top-up RSD (ours)": "topup_rsd",
    "Phased RRSD (ours)": "phased_rrsd",
    "Tiered RSD (ours)": "tiered_rsd",
}


def growth(sizes: Frame, values: Frame) -> str:
    slope = fitting.exponent(sizes, values)
    return f"{values.iloc[-1]:.3g} at s = {sizes.iloc[-1]} (slope {slope:.2f})"


def drrsd_on_own_service(data: Evidence) -> Frame:
    own = data.scaling_welfare.query(f"family == {OWN_SERVICE!r} and mechanism == 'drrsd'")
    return comparing.with_optimum(own, data.scaling_optimum)


@table("summary")
def table1(data: Evidence) -> Rows:
    hard = data.hard_families[data.hard_families.family == OWN_SERVICE_DELAY_S]
    own = drrsd_on_own_service(data)
    drrsd_ratio, ratio = (str(pool.worst(data, name, "ratio")) for name in ("drrsd", "rrsd"))
    fixed = growth(data.one_step_adversary.n, data.one_step_adversary.distortion)
    randomised = growth(data.anonymous_bound.n, data.anonymous_bound.least_distortion)
    for cells in (
        ("Any deterministic (lower bound)", "Ω(s)", fixed, "(0, 1]", ""),
        ("DRRSD (upper bound)", "O(s)", growth(own.s, own.lower), "1 − 1/e", drrsd_ratio),
        ("Any randomised (lower bound)", "Ω(√s)", randomised, "(0, 1]", ""),
        ("RRSD (upper bound)", "O(√s)", growth(hard.n, hard.distortion_lower), "1 − 1/e", ratio),
    ):
        yield dict(zip(COLUMNS, cells, strict=True))


def _for_every_policy(rows: Frame) -> str:
    """The least distortion that the adversary forces, at the largest size tried."""
    largest = rows[rows.n == rows.n.max()]
    return f"{rounding.down(largest.least_distortion.min(), '.1f')} at s = {largest.n.iloc[0]}"


@table("summary")
def table1_repaired(data: Evidence) -> Rows:
    size = largest_size(data)

    def true(text: str, *claims: str) -> str:
        """A bound is shown only if every claim that it rests on stands in this run."""
        return text if stand(data, *claims) else UNCONFIRMED

    def row(title: str, printed: str, bound: str, ratio: str) -> tuple[str, ...]:
        name = MECHANISMS[title]
        worst = pool.worst(data, name, "distortion", True, n=size, s=size, longest_delay=size)
        lowest = pool.worst(data, name, "ratio")
        return title, printed, bound, f"{worst} at s = {worst.s}", ratio, str(lowest)

    def ours(title: str, bound: str, claim: str) -> tuple[str, ...]:
        return row(title, "", true(bound, claim), true("1", claim))

    deterministic = (
        true("Ω(s) if D̃ ≥ T", "thm1"),
        true("as randomised if T ≥ 4D̃(ns + 1)", "sharing"),
    )
    rrsd = (
        true("Θ(min(s, D̃√s)) at long horizons", "bounded", "linear"),
        true("O(√s) if D̃ is bounded and n ≤ s, or if s ≥ n²", "bounded", "linear"),
    )
    is_contradicted = pool.at_least("drrsd", RECORDS["drrsd"].proved.ratio)(data)
    half = UNCONFIRMED if is_contradicted else true("1/2", "half")
    floor = data.floor_policies.query("longest_delay == longest_delay.max()")
    for cells in (
        (
            "Any deterministic", "Ω(s)", "; ".join(deterministic),
            _for_every_policy(data.paired_adversary), "", "",
        ),
        row("DRRSD", "O(s)", true("O(s) if T ≥ 4PD̃", "thm5"), half + PRINTED_RATIO),
        (
            "Any randomised", "Ω(√s)", true("Ω(min(s, √(sD̃))) if T ≥ D̃", "floor"),
            _for_every_policy(floor), "", "",
        ),
        row("RRSD", "O(√s)", "; ".join(dict.fromkeys(rrsd)), true("1/2", "half") + PRINTED_RATIO),
        ours("Top-up RSD (ours)", "O(min(s, √(sD̃))·log 2D̃)", "topup"),
        ours("Phased RRSD (ours)", "O(min(s, D̃√s))", "phased"),
        ours("Tiered RSD (ours)", "O(√(sD̃)·log 2D̃)", "tiered"),
    ):  # fmt: skip
        yield dict(zip(REPAIRED_COLUMNS, cells, strict=True))
