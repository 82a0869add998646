import sbm
from workflow.experiments.paper.derandomised import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, extra_services


@certificate("achievable > 4 n drrsd, although T >= P >= 4 n^2 ln n")
def thm5() -> Rows:
    for n, steps in simulate.SHORT:
        instance = simulate.too_short(n, extra_services.WIDE * n, steps)
        rows = [list(range(n))] + [[-1] * n] * steps
        yield certifying.case(
            instance,
            {"schedule": rows, "blocks": len(sbm.paper_orders(n))},
            achievable=certifying.repeating(instance, rows),
            drrsd=sbm.drrsd(instance.market).welfare(instance),
        )
