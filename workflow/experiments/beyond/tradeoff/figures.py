import math
from fractions import Fraction

from workflow.experiments.beyond.tradeoff.judge import hard_results, standings
from workflow.experiments.beyond.tradeoff.simulate import AGENTS, CROWD
from workflow.framework import rounding
from workflow.framework.storage import Evidence, Frame
from workflow.framework.sweeps import Rows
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
    return f"unbounded; {value} if T is long" if row.needs_long_horizon else value


def _lowest_ratio(row: Frame, n: int) -> str:
    return "tends to 0" if row.ratio_vanishes else str(row[f"incentive_{n}"])


def _proved(bound: str, refuted: bool, confirmed: bool) -> str:
    return "contradicted" if refuted else bound if confirmed else "not confirmed"


def _known(cases: Frame, has_limit: Frame) -> tuple[Frame, Frame, Frame]:
    """Worst known cases' values and standard errors (0 where there is no limit), and their text."""
    values, errors = cases.map(lambda case: case.value), cases.map(lambda case: case.error)
    return values.where(has_limit, 0), errors.where(has_limit, 0).fillna(0), cases.map(str)


def _typical(values: Frame, errors: Frame) -> tuple[Frame, Frame, Frame]:
    return values, errors, values.map("{:.2f}".format)


def _bars(
    canvas: Canvas, title: str, axis: str, rows: Frame, values: Frame, error: Frame, texts: Frame
) -> None:
    panel, high = canvas.panel(title, axis, ""), values + 2 * error
    panel.bars(list(rows.label), values, values - 2 * error, high)
    for place, (value, end, text) in enumerate(zip(values, high, texts, strict=True)):
        note = "unbounded" if axis == DISTORTION else "tends to 0"
        panel.ax.text(end, place, f" {text if value else note}", va="center", size="small")
    panel.ax.set_xlim(0, 1.22 * high.max())
    panel.ax.grid(False, axis="y")
    panel.ax.tick_params(labelleft=title.startswith("Typical"))


@figure("tradeoff")
def tradeoff(canvas: Canvas, data: Evidence) -> None:
    """In the CSV, each bar of distortion has the incentive ratio at the same size as its y."""
    rows = _in_order(data)
    canvas.grid(4, height=0.7 + 0.18 * len(rows))
    typical, small = f"Typical, n = {AGENTS}", f"Worst known, n ≤ {AGENTS}"
    ratios = _typical(rows.ratio, rows.ratio_error)
    lowest = {n: _known(rows[f"incentive_{n}"], ~rows.ratio_vanishes) for n in (AGENTS, CROWD)}
    for title, distortions, beside in (
        (typical, _typical(rows.distortion, rows.distortion_error), ratios),
        (small, _known(rows[f"distortion_{AGENTS}"], rows.unbounded_on == ""), lowest[AGENTS]),
    ):
        _bars(canvas, title, DISTORTION, rows, *distortions)
        drawn = canvas.points[-len(rows) :]
        for point, x_error, y, y_error in zip(drawn, distortions[1], *beside[:2], strict=True):
            point |= {"y_axis": RATIO, "y": y, "x_error": 2 * x_error, "y_error": 2 * y_error}
            if not point["x"]:
                point |= dict.fromkeys(("x", "low", "high"), math.inf)
    _bars(canvas, typical, RATIO, rows, *ratios)
    _bars(canvas, f"Worst known, n ≤ {CROWD}", RATIO, rows, *lowest[CROWD])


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
    for (family, n, horizon), own in rows.groupby(["family", "n", "family_horizon"], sort=False):
        values = {
            name: _number(each[column].iloc[0], column == "distortion")
            for name, each in labels.by_mechanism(own)
        }
        cells = {name: values.get(name, "not run") for name in everyone}
        yield {"family": family, "n": n, "T": f"{horizon:,}"} | cells


@table("tradeoff")
def hard_distortions(data: Evidence) -> Rows:
    return _by_family(hard_results(data).query("long_enough"), "distortion")


@table("tradeoff")
def hard_ratios(data: Evidence) -> Rows:
    return _by_family(hard_results(data).query("long_enough").dropna(subset="ratio"), "ratio")
