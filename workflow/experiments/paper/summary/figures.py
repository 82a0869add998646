from itertools import groupby

from sbm.mechanisms.registry import RECORDS
from workflow.framework import rounding
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.judging import comparing, fitting, pool
from workflow.judging.rules import stand
from workflow.measure.delay_families import OWN_SERVICE, OWN_SERVICE_DELAY_S
from workflow.presentation.exhibits import table

BRIEF_COLUMNS = (
    "mechanism",
    "distortion: paper",
    "distortion: proved",
    "distortion: worst known",
    "incentive ratio: paper",
    "incentive ratio: proved",
    "incentive ratio: lowest found",
)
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
UNCONFIRMED, PRINTED_RATIO = "not confirmed", "1 − 1/e"
NOT_RUN = "not run"  # the config's `compare` leaves the mechanism out


def _true(data: Evidence, *bounds: tuple[str, str]) -> str:
    """Each bound is shown only if the claims that are named beside it stand in this run."""
    shown = (text if stand(data, *claims.split()) else UNCONFIRMED for text, claims in bounds)
    return "; ".join(dict.fromkeys(shown))


def _at(value: object, sizes: dict[str, int]) -> str:
    """A value with its size, such as "5.2 at n = s = 4, D̃ = 8"."""
    runs = (" = ".join([*names, f"{size:,}"]) for size, names in groupby(sizes, sizes.get))
    return f"{value} at {', '.join(runs)}"


def _worst_distortion(data: Evidence, name: str) -> str:
    """Among instances whose n, s and D̃ are all within the largest size of `worst_known`."""
    most = data.worst_known.n.max()
    case = pool.worst(data, name, "distortion", True, n=most, s=most, longest_delay=most)
    return _at(
        f"{case} if T is long," if RECORDS[name].has_segments else case,
        {"n": case.n, "s": case.s, "D̃": case.longest_delay},
    )


def _lowest_ratio(data: Evidence, name: str) -> str:
    if pool.select(data, name, "ratio").empty:
        return NOT_RUN
    case = pool.worst(data, name, "ratio")
    return _at(case, {"n": case.n, "s": case.s}) if round(case.value, 3) < 1 else str(case)


def _floor(data: Evidence) -> str:
    """The floor under every policy, at the size that limits `_worst_distortion`."""
    row = data.worst_known.loc[data.worst_known.floor.idxmax()]
    return _at(
        f"≥ {rounding.down(row.floor, '.1f')}", {"n": row.n, "s": row.s, "D̃": row.longest_delay}
    )


def _deterministic_floor(data: Evidence) -> str:
    row = data.one_shot_adversary.loc[data.one_shot_adversary.n.idxmax()]
    return _at(
        f"≥ {rounding.down(row.least_distortion, ',.0f')}",
        {"n": int(row.n), "s": int(row.n), "T": 1},
    )


def _half(data: Evidence, name: str) -> str:
    is_contradicted = pool.at_least(name, RECORDS[name].proved.ratio)(data)
    return UNCONFIRMED if is_contradicted else _true(data, ("1/2", "half"))


@table("summary", markdown=True)
def table1_brief(data: Evidence) -> Rows:
    def row(title: str, name: str, printed: str, bound: str, *ratios: str) -> tuple[str, ...]:
        found = _worst_distortion(data, name)
        return title, printed, bound, found, *ratios, _lowest_ratio(data, name)

    root = "O(√s) if D̃ is bounded and n ≤ s"
    rrsd = _true(data, ("≤ 2n", "linear"), (root, "bounded"))
    drrsd = _true(data, ("≤ 4n if T is long", "thm5"))
    quota = _true(data, ("O(n log 2D̃)", "quota topup"), (root, "quota topup"))
    fixed = _true(data, ("Ω(s) if n = s and D̃ ≥ T", "thm1"))
    best = _true(data, ("Θ(min(n, sD̃, √(s + nD̃))) if s ≥ 2 and T ≥ D̃", "optimal"))
    for cells in (
        row("RRSD", "rrsd", "O(√s)", rrsd, PRINTED_RATIO, _half(data, "rrsd")),
        row("DRRSD", "drrsd", "O(s)", drrsd, PRINTED_RATIO, _half(data, "drrsd")),
        ("Best deterministic", "Ω(s)", fixed, _deterministic_floor(data), "", "", ""),
        ("Best possible", "Θ(√s)", best, _floor(data), "", _true(data, ("1", "optimal")), ""),
        row("Quota RSD (ours)", "quota_rsd", "", quota, "", _true(data, ("1", "quota"))),
    ):
        yield dict(zip(BRIEF_COLUMNS, cells, strict=True))


def growth(sizes: Frame, values: Frame) -> str:
    slope = fitting.exponent(sizes, values)
    return (
        f"{values.iloc[-1]:.3g} at s = {sizes.iloc[-1]} (slope {slope:.2f})"
        if len(sizes)
        else NOT_RUN
    )


def drrsd_on_own_service(data: Evidence) -> Frame:
    own = data.scaling_welfare.query(f"family == {OWN_SERVICE!r} and mechanism == 'drrsd'")
    return comparing.with_optimum(own, data.scaling_optimum)


@table("summary")
def table1(data: Evidence) -> Rows:
    hard = data.hard_families[data.hard_families.family == OWN_SERVICE_DELAY_S]
    own = drrsd_on_own_service(data)
    drrsd_ratio, ratio = (_lowest_ratio(data, name) for name in ("drrsd", "rrsd"))
    fixed = growth(data.one_step_adversary.n, data.one_step_adversary.distortion)
    randomised = growth(data.anonymous_bound.n, data.anonymous_bound.least_distortion)
    for cells in (
        ("Any deterministic (lower bound)", "Ω(s)", fixed, "(0, 1]", ""),
        ("DRRSD (upper bound)", "O(s)", growth(own.s, own.lower), PRINTED_RATIO, drrsd_ratio),
        ("Any randomised (lower bound)", "Ω(√s)", randomised, "(0, 1]", ""),
        (
            "RRSD (upper bound)",
            "O(√s)",
            growth(hard.n, hard.distortion_lower),
            PRINTED_RATIO,
            ratio,
        ),
    ):
        yield dict(zip(COLUMNS, cells, strict=True))


@table("summary")
def table1_repaired(data: Evidence) -> Rows:
    def row(title: str, name: str, printed: str, bound: str, ratio: str) -> tuple[str, ...]:
        return (
            title,
            printed,
            bound,
            _worst_distortion(data, name),
            ratio,
            _lowest_ratio(data, name),
        )

    def papers(title: str, name: str, printed: str, bound: str) -> tuple[str, ...]:
        return row(title, name, printed, bound, f"{_half(data, name)} (paper: {PRINTED_RATIO})")

    def ours(title: str, name: str, bound: str, claim: str) -> tuple[str, ...]:
        return row(
            f"{title} (ours)", name, "", _true(data, (bound, claim)), _true(data, ("1", claim))
        )

    fixed = _true(data, ("Ω(s) if D̃ ≥ T", "thm1"), ("as randomised if T ≥ 4D̃(ns + 1)", "sharing"))
    floor = _true(data, ("Ω(min(s, √(sD̃))) if T ≥ D̃", "floor"))
    rrsd = _true(
        data,
        ("Θ(min(s, D̃√s)) at long horizons", "bounded linear"),
        ("O(√s) if D̃ is bounded and n ≤ s, or if s ≥ n²", "bounded linear"),
    )
    for cells in (
        ("Any deterministic", "Ω(s)", fixed, _deterministic_floor(data), "", ""),
        papers("DRRSD", "drrsd", "O(s)", _true(data, ("O(s) if T ≥ 4PD̃", "thm5"))),
        ("Any randomised", "Ω(√s)", floor, _floor(data), "", ""),
        papers("RRSD", "rrsd", "O(√s)", rrsd),
        ours("Top-up RSD", "topup_rsd", "O(min(s, √(sD̃))·log 2D̃)", "topup"),
        ours("Phased RRSD", "phased_rrsd", "O(min(s, D̃√s))", "phased"),
        ours("Tiered RSD", "tiered_rsd", "O(√(sD̃)·log 2D̃)", "tiered"),
    ):
        yield dict(zip(REPAIRED_COLUMNS, cells, strict=True))
