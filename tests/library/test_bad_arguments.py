"""Every function names the argument that is at fault."""

import pytest

import sbm
from sbm import families
from sbm.mechanisms.plugins import find_mechanism

pytestmark = pytest.mark.filterwarnings("ignore::sbm.Notice")
SMALL = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 6)
CROWD = families.dirichlet(12, 8, families.random_delays(12, 8, 5), 30)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: families.random_delays(2, 2, 3, by="agent"), "`by` must be one of 'pair'"),
        (lambda: families.dirichlet(2, 2, 1, 5, concentration=0), "must be positive"),
        (lambda: families.mallows(2, 2, 1, 5, dispersion=2), "between 0 and 1"),
        (lambda: sbm.save(SMALL, "a.csv"), "saved as a .json file"),
        (lambda: sbm.drrsd(SMALL.market, []), "one or more permutations"),
        (lambda: sbm.optimum(SMALL, effort=-1), "effort must not be negative"),
        (lambda: sbm.brrsd(SMALL, exploitation="best"), "exploitation must be one of 'rrsd'"),
        (lambda: sbm.dynamic_regret(SMALL, 2), r"must be in \(0, 1\]"),
        (lambda: sbm.greedy_open_shop([[1], [1, 2]]), "rows of one length"),
        (lambda: sbm.rrsd(SMALL.market).welfare(CROWD), "does not have the agents and services"),
        (lambda: sbm.Market([["a"]], [1], 5), "rankings by name need delays by name"),
        (lambda: sbm.Market([[0]], 1, 5, agents="ab"), "there must be 1 agent name, not 2"),
        (lambda: sbm.Market([[0], [0]], 1, 5, agents="aa"), "the agent name 'a' is repeated"),
        (lambda: SMALL.market.with_report("Zed", [0]), "no agent named 'Zed'"),
        (lambda: sbm.worst_distortion(sbm.rrsd, sbm.Market([[0], []], 1, 5)), "ranks no service"),
        (lambda: sbm.worst_rewards(sbm.rrsd, SMALL.market, "speed"), "the goal must be one of"),
        (lambda: sbm.incentive_ratio(sbm.phased_rrsd, CROWD, exact=True), "out of reach"),
        (lambda: find_mechanism("absent.py:f"), "no such file"),
        (lambda: find_mechanism(f"{sbm.families.__file__}:absent"), "no function called absent"),
    ],
)
def test_a_bad_argument(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_worst_rewards_are_never_sampled():
    market = sbm.Market([[0, 1]] * 6, [[7, 9 + i] for i in range(6)], 40)
    with pytest.raises(ValueError, match="need exact expectations"):
        sbm.worst_rewards(sbm.phased_rrsd, market)
