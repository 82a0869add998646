import math
from fractions import Fraction

from workflow.experiments.beyond.tradeoff.judge import hard_results, standings
from workflow.experiments.beyond.tradeoff.simulate import AGENTS, CROWD
from workflow.framework import rounding
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
from workflow.judging.thresholds import CLEAR
from workflow.presentation import labels
from workflow.presentation.exhibits import Canvas, figure, table

DISTORTION, RATIO = "distortion (lower is better)", "incentive ratio (1 is truthful)"


def _in_order(data: Evidence) -> Frame:
    rows = standings(data)
    return rows.loc[[own.mechanism.iloc[0] for _, own in labels.by_mechanism(rows.reset_index())]]


def _number(value: float, is_lower_bound: bool) -> str:
    if is_lower_bound:
        value = float(rounding.down(value, ".0f" if value >= 100 else ".3g"))
    return "∞" if math.isinf(value) else f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def _worst_distortion(row: Frame, n: int) -> str:
    value = str(row[f"distortion_{n}"])
    if row.unbounded_on:
        return "unbounded"
    if row.grows_with_s:
        return f"grows with s; {row[f'narrow_{n}']} if s ≤ {n}"
    return f"unbounded; {value} if T is long" if row.needs_long_horizon else value


def _lowest_ratio(row: Frame, n: int) -> str:
    return "tends to 0" if row.ratio_vanishes else str(row[f"incentive_{n}"])


def _proved(bound: str, refuted: bool, confirmed: bool) -> str:
    return "contradicted" if refuted else bound if confirmed else "not confirmed"


def _known(cases: Frame, has_limit: Frame, limit: float) -> tuple[Frame, Frame, Frame]:
    """Worst known cases' values, standard errors and text. Some only tend to a `limit`."""
    values, errors = cases.map(lambda case: case.value), cases.map(lambda case: case.error)
    texts = cases.map(str).where(has_limit, f"tends to {limit:g}")
    return values.where(has_limit, limit), errors.where(has_limit, 0).fillna(0), texts


def _typical(values: Frame, errors: Frame) -> tuple[Frame, Frame, Frame]:
    return values, errors, values.map("{:.2f}".format)


@figure("tradeoff")
def tradeoff(canvas: Canvas, data: Evidence) -> None:
    """In the CSV, each bar of distortion has the incentive ratio at the same size as its y."""
    rows = _in_order(data)
    canvas.grid(4, height=0.7 + 0.18 * len(rows), share_y=True)
    typical, ratios = f"Typical, n = {AGENTS}", _typical(rows.ratio, rows.ratio_error)
    lowest = {n: _known(rows[f"incentive_{n}"], ~rows.ratio_vanishes, 0) for n in (AGENTS, CROWD)}
    has_limit = (rows.unbounded_on == "") & ~rows.grows_with_s & ~rows.needs_long_horizon
    cells = rows.apply(_worst_distortion, axis=1, n=AGENTS)
    highest = *_known(rows[f"distortion_{AGENTS}"], has_limit, math.inf)[:2], cells
    for title, (values, error, texts), beside in (
        (typical, _typical(rows.distortion, rows.distortion_error), ratios),
        (f"Worst known, n ≤ {AGENTS}", highest, lowest[AGENTS]),
        (typical, ratios, None),
        (f"Worst known, n ≤ {CROWD}", lowest[CROWD], None),
    ):
        more = beside and {
            "y_axis": [RATIO] * len(rows),
            "y": beside[0],
            "x_error": CLEAR * error,
            "y_error": CLEAR * beside[1],
        }
        panel = canvas.panel(title, DISTORTION if beside else RATIO, "")
        panel.bars(
            rows.label, values, values - CLEAR * error, values + CLEAR * error, texts, **more or {}
        )


@table("tradeoff")
def tradeoff_table(data: Evidence) -> Rows:
    for _, row in _in_order(data).iterrows():
        typical = labels.bracket(row.distortion, row.upper)
        proved_ratio = str(Fraction(row.proved_ratio) or "none")
        yield {
            "mechanism": row.label,
            "distortion, typical": f"{typical} ± {row.distortion_error:.2f}",
            **{f"distortion, n ≤ {n}": _worst_distortion(row, n) for n in (AGENTS, CROWD)},
            "distortion, proved": _proved(
                row.proved_distortion, row.distortion_refuted, row.distortion_confirmed
            ),
            "ratio, typical": f"{row.ratio:.2f} ± {row.ratio_error:.2f}",
            **{f"ratio, n ≤ {n}": _lowest_ratio(row, n) for n in (AGENTS, CROWD)},
            "ratio, proved": _proved(proved_ratio, row.ratio_refuted, row.ratio_confirmed),
            "evaluations": f"{row.evaluations:,}",
        }


def _by_family(rows: Frame, column: str) -> Rows:
    everyone = [name for name, _ in labels.by_mechanism(rows)]
    members = rows.groupby(["family", "n", "s", "family_horizon"], sort=False)
    for (family, n, s, horizon), own in members:
        values = {
            name: _number(each[column].iloc[0], column == "distortion")
            for name, each in labels.by_mechanism(own)
        }
        cells = {name: values.get(name, "not run") for name in everyone}
        yield {"family": family, "n": n, "s": s, "T": f"{horizon:,}"} | cells


@table("tradeoff")
def hard_distortions(data: Evidence) -> Rows:
    return _by_family(hard_results(data).query("long_enough"), "distortion")


@table("tradeoff")
def hard_ratios(data: Evidence) -> Rows:
    return _by_family(hard_results(data).query("long_enough").dropna(subset="ratio"), "ratio")
