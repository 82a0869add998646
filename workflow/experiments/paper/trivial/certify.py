from itertools import product

import sbm
from workflow.experiments.paper.trivial import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying


@certificate("truthful < lying, under step-by-step RSD")
def appC() -> Rows:
    others, delays = [0.1, 0.6, 0.3], simulate.market(simulate.REPAIRED, 1, False).delays
    for rewards, horizon in product(([0.5, 0.5, 0], [0.5, 0.45, 0.05]), (4, 40, 400)):
        instance = sbm.Instance([rewards, others, others], delays, horizon)
        yield certifying.lie(sbm.stepwise_rsd, instance, simulate.LIE)
