from itertools import product

import sbm
from sbm import families
from workflow.experiments.paper.incentives.simulate import LIE
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, extra_services

# Agents and services, and the steps in a horizon or a segment. The first size has s ≫ n.
CROWDS = list(product([(13, extra_services.WIDE * 13), (20, 3), (40, 3)], [40, 80, 160]))


@certificate("truthful < (1 - 1/e) lying")
def thm3() -> Rows:
    for (n, s), horizon in CROWDS:
        instance = extra_services.padded(families.crowded_liar(n, horizon), s)
        yield certifying.lie(sbm.rrsd, instance, extra_services.report(LIE, s))


@certificate("truthful < (1 - 1/e) lying, under DRRSD with the paper's P")
def drrsd_ratio() -> Rows:
    for (n, s), length in CROWDS:
        count = len(sbm.paper_orders(n))
        instance = extra_services.padded(families.crowded_liar(n, length * count), s)
        yield certifying.lie(sbm.drrsd, instance, extra_services.report(LIE, s), blocks=count)
