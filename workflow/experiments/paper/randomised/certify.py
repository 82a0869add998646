from sbm import families
from workflow.experiments.paper.randomised import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying


@certificate("a follower's rewards, with her leader's top reward as printed, sum to > 1")
def thm2() -> Rows:
    for groups in (2, 3, 4):
        instance = families.grouped(groups**2, simulate.DELAY, simulate.HORIZON)
        yield certifying.case(
            instance, {"follower": groups}, printed_sum=simulate.printed_sum(instance)
        )
