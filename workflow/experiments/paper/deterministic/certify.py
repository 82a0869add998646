import sbm
from sbm import families
from workflow.experiments.paper.deterministic import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, measuring


@certificate("fewest uses of the top two services > T / (D (n - 1))")
def thm1() -> Rows:
    for n in (3, 4, 6):
        count = len(sbm.paper_orders(n))
        market = families.common_ranking(n, simulate.DELAY, simulate.SEGMENT * count)
        fewest = int(sbm.drrsd(market).counts[:, :2].sum(axis=1).min())
        yield certifying.case(
            families.top_k_instance(market, [2] * n), {"blocks": count}, fewest=fewest
        )


@certificate("with a segment for every order, each agent's top-k uses / rrsd's >= 1, for every k")
def separation() -> Rows:
    """Without blocking a segment is one step, and no wait is needed."""
    for n, s in ((2, 2), (3, 3), (4, 4), (5, 5), (4, 16)):
        shared = simulate.share_time(simulate.paired(n, s, 1, 1))
        expected = measuring.counts(sbm.rrsd, shared.market)
        least = simulate.least_share(shared.counts, expected, shared.market)
        yield certifying.case(simulate.against_pairs(shared.market, shared.counts), {}, least=least)
