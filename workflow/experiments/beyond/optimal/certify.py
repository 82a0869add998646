from fractions import Fraction

from workflow.experiments.beyond.optimal.simulate import second_floor
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying


@certificate(
    "achievable / ceiling >= min(n, sqrt(s)) / 2 > 1, for every policy and without blocking"
)
def optimal() -> Rows:
    """In the witness agent i uses service i at every step. The keen agents come first."""
    for n, s in ((3, 36), (4, 64), (12, 36), (16, 64), (24, 144)):
        instance, _ = second_floor(n, s)
        yield certifying.against_every_policy(instance, [list(range(n))], base=Fraction(1, s))
