from workflow.experiments.paper.trivial import simulate
from workflow.experiments.paper.trivial.simulate import PAPER_TABLES, PRINTED, REPAIRED, SERVICES
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence, Frame
from workflow.judging import pool
from workflow.judging.rules import bound_verdict, repair_verdict
from workflow.judging.thresholds import EXACT_ROUNDING


def matrices(data: Evidence) -> Frame:
    """For each delay matrix: the mean extra uses, the best gain, and the orders that can hurt."""
    rows = data.paper_tables.set_index("delays")
    # Her gain when she values only a; a and b equally; or all three equally.
    corners = rows[list(SERVICES)].cumsum(axis=1) / [1, 2, 3]
    means = rows[list(SERVICES)].groupby("delays").mean()
    return (
        rows[["table_2", "table_3", "gives_both"]]
        .groupby("delays")
        .first()
        .join(means)
        .assign(
            best_gain=corners.groupby("delays").mean().max(axis=1),
            hurting_orders=(corners < -EXACT_ROUNDING).any(axis=1).groupby("delays").sum(),
        )
    )


@claim(simulate.paper_tables, repair="misprint")
def appC(data: Evidence) -> Judgement:
    rows = matrices(data)
    whole = rows.gives_both & (rows.best_gain > EXACT_ROUNDING) & (rows.hurting_orders == 0)
    printed = rows.loc[PRINTED]
    given = [f"Table {k}" for k, cells in PAPER_TABLES.items() if printed[f"table_{k}"] == cells]
    verdict = repair_verdict(whole[PRINTED] or whole[REPAIRED], not whole[PRINTED])
    return Judgement(verdict, given=given, rows=rows, whole=whole)


@claim(simulate.spaced_incentives, states=[pool.truthful("spaced_rsd")])
def spaced(data: Evidence) -> Judgement:
    rows, found = data.spaced_incentives, data.spaced_search
    lowest, control = (
        min(rows.spaced.min(), found.value.min()),
        (rows.stepwise < 1 - EXACT_ROUNDING).sum(),
    )
    fails = lowest < 1 - EXACT_ROUNDING
    verdict = bound_verdict(not fails and control > 0 and (rows.uses > 0).all(), fails)
    return Judgement(verdict, lowest=lowest, rows=rows, found=found, control=control)
