from sbm import families
from sbm.online.learner import EXPLOITATIONS
from workflow.experiments.paper.ic_regret import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, extra_services


@certificate("(1 - 1/e) lying - truthful >= rate T")
def thm6ii() -> Rows:
    """Each instance's rate is the least of its slopes at three horizons, rounded down."""
    bases = [(form, simulate.wide(form, 1)) for form in simulate.LIES]
    bases.append(("rrsd", families.crowded_liar(simulate.CROWD, 1, simulate.CROWD_GAP)))
    for form, base in bases:
        sizes = [base.with_horizon(horizon) for horizon in (40, 80, 160)]
        alpha, lie = simulate.ALPHAS["1 − 1/e"], extra_services.report(simulate.LIES[form], base.s)
        rate = certifying.rate(min(simulate.slope_of(form, each, alpha) for each in sizes))
        for each in sizes:
            yield certifying.lie(EXPLOITATIONS[form], each, lie, exploitation=form, rate=rate)
