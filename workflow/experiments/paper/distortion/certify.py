import math

import sbm
from workflow.experiments.paper.distortion import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying


@certificate("achievable > sqrt(s) rrsd, by a factor that grows with s")
def thm4() -> Rows:
    """s = n^1.5. RRSD earns the same under every order, which the verifier does not assume."""
    for n in (4, 9, 16, 25):
        instance = simulate.wide(n, math.isqrt(n**3))
        rows = [list(range(n))] + [[-1] * n] * (n - 1)
        yield certifying.case(
            instance,
            {"schedule": rows},
            achievable=certifying.repeating(instance, rows),
            rrsd=sbm.rrsd(instance.market, order=range(n)).welfare(instance),
        )
