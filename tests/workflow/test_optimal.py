"""The theorem for every size, and the hard families, against brute force and closed forms."""

import json
import math
from fractions import Fraction
from itertools import permutations, product
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.path import Path

import sbm
from sbm.mechanisms import topup
from tests.experiments import RESULTS
from workflow import verify
from workflow.experiments.beyond.optimal import figures, judge, simulate
from workflow.measure import certifying, delay_families, hard_families


def phi(n, s, delay):
    return min(n, s * delay, math.sqrt(s + n * delay))


def test_the_map_shows_a_term_within_root_two_of_phi_everywhere():
    n, generator = judge.MAP_AGENTS, np.random.default_rng(0)
    shapes = {name: Path(np.log2(corners)) for name, corners in figures.regions(n).items()}
    for point in generator.uniform((1, 0), np.log2([8 * n * n, 8 * n]), (500, 2)):
        s, delay = 2**point
        (name,) = (name for name, shape in shapes.items() if shape.contains_point(point))
        term = {"n": n, "sD̃": s * delay, "√s": s**0.5, "√(nD̃)": (n * delay) ** 0.5}[name]
        assert name == judge.regime(n, s, delay)
        assert term <= phi(n, s, delay) * (1 + 1e-12) <= math.sqrt(2) * term
        assert judge.phi(SimpleNamespace(n=n, s=s, longest_delay=delay)) == phi(n, s, delay)


def test_the_proofs_family_sets_a_floor_of_a_fifteenth_of_phi():
    for n, s, delay in product((1, 2, 7, 30, 99), (2, 3, 26, 170), (1, 3, 50)):
        family = (
            simulate.first_floor(n, s, delay) if s <= n * delay else simulate.second_floor(n, s)
        )
        assert family[1] >= phi(n, s, delay) / 15


@pytest.mark.parametrize(("n", "s"), [(2, 4), (3, 3), (4, 5)])
def test_no_matching_escapes_the_second_floor(n, s):
    """Whichever matching a policy repeats, some choice of the keen agents holds it to the floor."""
    instance, floor = simulate.second_floor(n, s)
    rankings = instance.market.rankings
    shuffles = [p for p in permutations(range(n)) if tuple(rankings[i] for i in p) == rankings]
    mean = np.mean([instance.rewards[list(shuffle)] for shuffle in shuffles], axis=0)
    most = max(mean[range(n), matching].sum() for matching in permutations(range(s), n))
    assert sbm.optimum(instance).lower / (instance.horizon * most) >= floor


def test_the_coin_and_the_lottery_are_the_averages_that_the_theorem_states():
    instance = sbm.Instance([[0.6, 0.3, 0.1]] * 3, [[3, 2, 3], [1, 3, 2], [2, 1, 1]], 13)

    def exact(mechanism, **given):
        runs = (mechanism(instance.market, order, **given) for order in permutations(range(3)))
        return np.mean([run.welfare(instance) for run in runs])

    phased = sbm.expected_welfare(sbm.phased_rrsd, instance, exact=True).value
    total = 1 + 2**-0.25 + 3**-0.25
    tiered = sum(
        (d**-0.25 / (2 * total) + d / 12) * exact(sbm.tiered_rsd, period=d) for d in (1, 2, 3)
    )
    measured = simulate.welfares(instance, 4000, seed=0)
    for name, other in (("coin", exact(sbm.topup_rsd)), ("lottery", tiered)):
        welfare, stderr = measured[name]
        assert abs(welfare - (phased + other) / 2) <= 4 * stderr < 0.02 * welfare


def test_a_certificate_in_which_the_keen_agents_can_be_told_apart_is_rejected():
    certificate = json.loads((RESULTS / "certificates/optimal.json").read_bytes())
    assert "for every policy" in verify.verify(certificate)
    instance, schedule = sbm.Instance(np.eye(3, 36), 1, 16), {"schedule": [[0, 1, 2]]}
    ceiling = certifying.ceiling(instance, Fraction(1, 36))
    certificate["cases"][0] = certifying.case(instance, schedule, achievable=48, ceiling=ceiling)
    with pytest.raises(verify.RejectedError, match="the inequality fails"):
        verify.verify(certificate)


@pytest.mark.parametrize(("mechanism", "distortion"), [(sbm.topup_rsd, 12), (sbm.rrsd, 1)])
def test_one_agent_costs_top_up_rsd_a_factor_of_s(mechanism, distortion):
    instance = hard_families.one_agent(12)
    welfare = mechanism(instance.market).welfare(instance)
    assert sbm.optimum(instance).lower / welfare == pytest.approx(distortion)


def test_three_services_each_cost_rrsd_nearly_four_thirds_of_n():
    instance = hard_families.three_services(4)
    best = sbm.optimum(instance)
    assert best.lower == pytest.approx(4 * instance.horizon / 3)
    assert 5 < best.lower / sbm.rrsd(instance.market).welfare(instance) < 16 / 3


def test_sampling_by_the_first_keen_agents_place_is_unbiased_on_the_spoilers():
    instance = hard_families.spoilers(7, 2, 4, seed=0)
    exact = sbm.expected_welfare(sbm.topup_rsd, instance, exact=True).value
    keen = hard_families.keen_agents(7, 2)
    welfare, stderr = delay_families.welfare(sbm.topup_rsd, instance, 4000, 0, keen)
    assert abs(welfare - exact) <= 4 * stderr < 0.02 * exact


def test_at_the_headlines_sizes_rrsd_has_a_better_proved_bound_than_top_up_rsd():
    for n, delay in product((4, 16, 256), (1, 2, 16, 256)):
        market = sbm.Market([range(n)] * n, delay, delay)
        assert min(2 * n, 7 * delay * math.sqrt(n)) < topup.distortion_bound(market)


def distortion_over_every_order(mechanism, instance):
    welfare = sbm.expected_welfare(mechanism, instance, exact=True).value
    return sbm.optimum(instance).lower / welfare


def test_a_keen_agent_who_idles_a_quarter_of_her_steps_costs_rrsd_four_thirds_of_n():
    instance = hard_families.keen_on_several(3, 1, (4, 4, 2), 2**14, 2**14, 2**14)
    assert distortion_over_every_order(sbm.rrsd, instance) == pytest.approx(4, rel=0.01)


def test_late_starts_cost_rrsd_half_as_much_again_as_n():
    instance = hard_families.late_starts(2, (7, 7, 5, 5), 2000)
    assert distortion_over_every_order(sbm.rrsd, instance) == pytest.approx(3, rel=0.01)


def test_segments_one_step_short_of_five_delays_cost_drrsd_a_quarter_more_than_n():
    instance = sbm.families.own_service(3, 20, 3 * 99)
    assert distortion_over_every_order(sbm.drrsd_cyclic, instance) == pytest.approx(45 / 12)


def test_one_paired_spoiler_leaves_a_keen_agent_at_most_half_of_what_she_would_get_first():
    instance = hard_families.paired_spoilers(32, 256, 8, seed=0)
    for rival in range(2, 32):
        order = [rival, 0, *sorted(set(range(1, 32)) - {rival})]
        assert sbm.topup_rsd(instance.market, order).counts[0, :2].sum() <= instance.horizon / 4
