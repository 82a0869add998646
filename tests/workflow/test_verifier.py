import json
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import permutations, product

import pytest

import sbm
from sbm import families
from tests.support import ROOT
from workflow import experiments, verify
from workflow.measure import certifying, extra_services

CERTIFIED = [each.id for experiment in experiments.ALL for each in experiment.certificates]
RELEASED = ROOT / "tests/stored/certificates_v1"
FIRST_RELEASED = ROOT / "tests/stored/certificate_v1.json"
FLOOR = "achievable / ceiling >= 1 / (2 ceil(T / max(D)) / (g T) + g / n), for every policy"


def against_optimum(instance):
    schedule, achievable = certifying.best_schedule(instance)
    rrsd = sbm.expected_welfare(sbm.rrsd, instance, exact=True).value
    return certifying.case(instance, schedule, achievable=achievable, rrsd=rrsd)


def best_lie(mechanism, instance):
    report = sbm.incentive_ratio(mechanism, instance, 0, exact=True).report
    return certifying.lie(mechanism, instance, report)


def committed(claim):
    return json.loads((ROOT / "paper_figures/certificates" / f"{claim}.json").read_bytes())


def released(claim, cases=None):
    certificate = json.loads((RELEASED / f"{claim}.json").read_bytes())
    return certificate | {"cases": json.loads(json.dumps(cases or certificate["cases"]))}


def reason(certificate):
    """Any error but a rejection fails the test."""
    with pytest.raises(verify.RejectedError) as rejection:
        verify.verify(certificate)
    return str(rejection.value)


@pytest.mark.slow
def test_the_verifier_stands_alone_and_accepts_every_release(tmp_path):
    """A copy of it runs outside the project, with nothing but the standard library."""
    files = [ROOT / f"paper_figures/certificates/{claim}.json" for claim in CERTIFIED]
    stored = [*ROOT.glob("tests/stored/**/certificates*/*.json"), FIRST_RELEASED]
    distinct = {(path.name, path.read_bytes()): path for path in files + stored}
    command = [sys.executable, "-IS", shutil.copy(verify.__file__, tmp_path), *distinct.values()]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and len(stored) >= 29
    assert re.findall(r"It is about the claim (\w+)\.", done.stdout) == [
        json.loads(content)["claim"] for _, content in distinct
    ]
    assert done.stdout.count("no finite list of cases proves a limit") == len(distinct)


@pytest.mark.parametrize(
    ("name", "options", "status"),
    [
        ("eq3.json", [], 1),
        ("Thm4.JSON", [], 1),
        ("eq2.json", ["--claim", "eq3"], 1),
        ("half.json", ["--claim", "half"], 1),
        ("eq2.json", [], 0),
        ("eq2 (1).json", [], 0),
        ("not_eq3.json", [], 0),
        ("eq3.json", ["--claim", "eq2"], 0),
    ],
)
def test_a_certificate_passes_only_for_its_own_claim(name, options, status, tmp_path, capsys):
    path = shutil.copy(RELEASED / "eq2.json", tmp_path / name)
    assert verify.main([*options, str(path)]) == status
    assert "about the claim eq2" in capsys.readouterr().out


def test_a_rejection_and_a_crash_have_different_statuses(tmp_path, monkeypatch, capsys):
    (tmp_path / "broken.json").write_text("{")
    assert verify.main([str(tmp_path / "broken.json"), str(tmp_path / "absent.json")]) == 1
    assert capsys.readouterr().out.count("REJECTED") == 2
    monkeypatch.setattr(verify, "rrsd", lambda agents, horizon: {}["slip"])
    assert verify.main([str(RELEASED / "thm4.json"), str(tmp_path / "broken.json")]) == 2
    printed = capsys.readouterr()
    assert "KeyError" in printed.err and "thm4" not in printed.out


@pytest.mark.parametrize("claim", CERTIFIED)
def test_an_altered_value_or_instance_is_rejected(claim):
    certificate = committed(claim)
    case = certificate["cases"][0]
    assert "three cases" in reason(certificate | {"cases": [case]})
    assert "three cases" in reason(certificate | {"cases": [case] * 3})
    assert "another inequality" in reason(certificate | {"inequality": "0 < 1"})
    assert "unknown format" in reason(certificate | {"version": 2})
    name, agent = next(iter(case["values"])), case["instance"]["agents"][0]
    case["values"][name] = str(Fraction(case["values"][name]) + Fraction(1, 10**12))
    assert "case 0 gives" in reason(certificate)
    agent["rewards"] = [str(2 * Fraction(reward)) for reward in agent["rewards"]]
    assert "unit-sum" in reason(certificate)


@pytest.mark.parametrize("claim", ["alg1", "appC", "thm5", "thm6i", "explore_length"])
def test_a_missing_or_mistyped_field_is_a_rejection(claim):
    certificate = released(claim)
    case = certificate["cases"][0]
    for part in (
        certificate,
        case,
        case["instance"],
        case["instance"]["agents"][0],
        case["witness"],
    ):
        for name, value in list(part.items()):
            del part[name]
            assert f"'{name}' is missing" in reason(certificate)
            for part[name] in (None, -1, 1.5, "1/0", [], [[]], [{}], {"x": []}):
                assert reason(certificate)
            part[name] = value


@pytest.mark.parametrize(
    ("claim", "witness", "why"),
    [
        ("thm1", {"blocks": 300}, "the paper's P"),
        ("thm3", {"report": [0, 1, 2]}, "gives"),
        ("thm3", {"report": [1, 1, 0]}, "no permutation"),
        ("thm4", {"schedule": [list(range(16))]}, "when blocked"),
        ("thm4", {"schedule": [[16] * 16]}, "does not fit"),
        ("thm4", {"schedule": [[-2] * 16]}, "malformed"),
        ("thm5", {"blocks": 4}, "the paper's P"),
        ("thm6i", {"rate": "1/2"}, "inequality fails"),
        ("thm6i", {"rate": "0"}, "not positive"),
        ("thm6ii", {"exploitation": "rrsd"}, "gives"),
        ("appC", {"report": [1, 2, 0]}, "not the paper's reports"),
        ("explore_length", {"repeats": 99}, "gives"),
    ],
)
def test_an_altered_witness_is_rejected(claim, witness, why):
    certificate = released(claim)
    certificate["cases"][-1]["witness"].update(witness)
    assert why in reason(certificate)


def test_true_values_that_do_not_refute_the_paper_are_rejected():
    case = best_lie(sbm.rrsd, families.crowded_liar(2, 1000))
    assert "inequality fails" in reason(released("thm3", [case] * 3))


def test_a_rate_in_s_needs_s_to_grow():
    def thm4(*shapes):
        instances = (families.own_service(*shape) for shape in shapes)
        return released("thm4", list(map(against_optimum, instances)))

    assert "two sizes" in reason(thm4((1, 1, 1), (1, 2, 1), (1, 3, 1)))
    assert "two sizes" in reason(thm4((2, 2, 4), (2, 2, 8), (2, 2, 16)))
    assert "four times the smallest" in reason(thm4((2, 2, 4), (3, 3, 6), (4, 4, 8)))


def test_a_constant_factor_over_the_root_refutes_no_rate():
    instances = (
        extra_services.padded(families.own_service(n, n, n), s) for n, s in ((2, 2), (3, 4), (4, 8))
    )
    certificate = released("thm4", list(map(against_optimum, instances)))
    assert "does not grow" in reason(certificate | {"inequality": verify.thm4.__doc__})


def test_more_segments_than_the_papers_refute_nothing():
    cases = []
    for n, length in ((2, 1), (3, 2), (4, 4)):
        instance = families.own_service(n, length + 1, 1000 * length)
        witness, best = certifying.best_schedule(instance)
        cases.append(
            certifying.case(instance, witness | {"blocks": 1000}, achievable=best, drrsd=0)
        )
    assert "the paper's P for 2 agents is 12" in reason(released("thm5", cases))


def test_one_instance_is_one_size_however_its_rate_is_spelt():
    certificate = released("thm6i", released("thm6i")["cases"][:3] * 2)
    for case in certificate["cases"][3:]:
        case["witness"]["rate"] = "32/250"
    assert "two sizes" in reason(certificate)


def test_a_long_run_claim_needs_long_and_varied_horizons():
    assert "three sizes" in reason(released("thm6i", released("thm6i")["cases"][:-1]))
    instances = (families.crowded_liar(n, T) for n, T in product((20, 40), (8, 16, 32)))
    cases = [best_lie(sbm.rrsd, instance) for instance in instances]
    assert "20 longest delays" in reason(released("thm3", cases))


def test_a_regret_must_keep_pace_with_every_horizon():
    def long_run(margin):
        def check(agents, horizon, witness):
            return verify.Result({}, True, horizon, Fraction(margin(horizon)))

        pairs = [verify.Agent((0, 1), (1, 1), (Fraction(1), Fraction(0)))] * 2
        shapes = product((pairs, pairs * 2), (10, 100, 1000))
        verify.long_run([verify.Case(a, T, {}, check(a, T, {})) for a, T in shapes], check)

    long_run(lambda horizon: horizon - 1)
    for margin in (int.bit_length, lambda T: 1 if T == 100 else T, lambda T: min(T, 1000)):
        with pytest.raises(verify.RejectedError, match="in proportion"):
            long_run(margin)


def empty(name):
    return json.loads((ROOT / f"tests/inputs/{name}.json").read_bytes())


def test_a_separation_needs_profiles_on_which_one_order_loses():
    assert "contested" in reason(empty("separation_trivial"))
    cases = [
        certifying.case(families.own_service(n, 1, horizon), {}, least=1)
        for n, horizon in ((2, 2), (3, 6), (4, 24))
    ]
    assert "contested" in reason(committed("separation") | {"cases": cases})
    narrow = committed("separation")["cases"][:3]
    assert "four times the smallest" in reason(committed("separation") | {"cases": narrow})


def crowded_lies(n, horizons, reports=((1, 2, 0, 3),) * 3):
    return [
        certifying.lie(sbm.rrsd, families.padded(families.crowded_liar(n, T), s - 3), lie + rest)
        for s, rest in ((4, ()), (5, (4,)))
        for T, lie in zip(horizons, reports, strict=True)
    ]


def test_a_start_up_effect_is_no_long_run_however_its_horizons_are_picked():
    """With twelve agents the lie beats 1 − 1/e at some horizons up to 308, and at no later one."""
    assert "in proportion" in reason(empty("start_up_effect"))
    cases = crowded_lies(12, (31, 62, 140))
    rates = [
        (verify.RATIO_BELOW * Fraction(c["values"]["lying"]) - Fraction(c["values"]["truthful"]))
        / c["instance"]["horizon"]
        for c in cases
    ]
    assert 2 * min(rates) > max(rates) > 0
    assert "in proportion" in reason(released("thm3", cases))


def test_the_lie_may_not_change_with_the_horizon():
    cases = crowded_lies(20, (40, 80, 160))
    assert "n = 20, s = 5, max(D) = 7: T = 40, 80, 160" in verify.verify(released("thm3", cases))
    cases[-1]["witness"]["report"] = [1, 2, 0, 4, 3]
    assert "three sizes" in reason(released("thm3", cases))


@pytest.mark.slow
def test_cases_with_more_agents_than_services_show_nothing_of_a_bound_in_s():
    crowds = empty("only_more_agents_than_services")
    assert "every case has more agents than services" in reason(crowds)
    crowds["cases"].append(against_optimum(families.own_service(3, 3, 3)))
    assert "two sizes" in reason(crowds)
    cases = [
        certifying.case(sbm.Instance([[1]] * n, 1, 1), {"repeats": 5}, makespan=5 * n)
        for n in (2, 3, 4)
    ]
    assert "more agents than services" in reason(released("explore_length", cases))


def test_it_says_which_sizes_and_horizons_it_saw():
    lines = [line.strip() for line in verify.verify(released("thm6ii")).splitlines()]
    crowd = " (more agents than services, unlike in the paper)"
    assert [line for line in lines if line.startswith("n = ")] == [
        "n = 2, s = 3, max(D) = 8: T = 200, 400, 1000",
        "n = 20, s = 3, max(D) = 7: T = 200, 400, 1000" + crowd,
        "n = 40, s = 3, max(D) = 7: T = 200, 400, 1000" + crowd,
    ]


def test_a_margin_must_grow_at_every_size():
    instances = (
        families.padded(families.own_service(n, n, n), s - n) for n, s in ((3, 4), (3, 8), (16, 16))
    )
    certificate = released("thm4", list(map(against_optimum, instances)))
    assert "does not grow" in reason(certificate | {"inequality": verify.thm4.__doc__})


@pytest.mark.parametrize(
    ("groups", "why"),
    [(lambda n: 10**9, "below 1"), (lambda n: n, "below 1"), (lambda n: n // 2, "does not grow")],
)
def test_a_floor_whose_bound_says_nothing_is_rejected(groups, why):
    certificate = json.loads((ROOT / "tests/stored/1.1.0/certificates/floor.json").read_bytes())
    for case in certificate["cases"]:
        case["witness"]["groups"] = groups(sum(a["count"] for a in case["instance"]["agents"]))
    assert why in reason(certificate)


def test_the_misprint_must_be_shown_on_the_papers_instance():
    cases = []
    for root in (2, 3, 4):
        market = families.common_ranking(root**2, 2, 20)
        instance = families.top_k_instance(market, [1] + [2] * (root**2 - 1))
        cases.append(certifying.case(instance, {"follower": root}, printed_sum=1.5))
    assert "not the paper's instance" in reason(released("thm2", cases))


def test_a_lie_under_the_printed_delays_says_nothing_of_the_tables():
    rewards, printed = [[0.5, 0.5, 0], *[[0.1, 0.6, 0.3]] * 2], [[2, 1, 1], [2, 2, 2], [1, 1, 1]]
    instances = (sbm.Instance(rewards, printed, horizon) for horizon in (4, 40, 400))
    cases = [best_lie(sbm.stepwise_rsd, instance) for instance in instances]
    assert all(Fraction(c["values"]["truthful"]) < Fraction(c["values"]["lying"]) for c in cases)
    assert "do not give Tables 2 and 3" in reason(released("appC", cases))


def one_keen_agent(n, delay):
    rewards = [[0.5, 0.5] + [0] * (n - 2)] + [[1] + [0] * (n - 1)] * (n - 1)
    return sbm.Instance(rewards, [[delay, 1] + [delay] * (n - 2)] * n, delay)


def test_the_floor_must_rise_past_the_root():
    def floor(*shapes):
        cases = [
            certifying.against_every_policy(
                one_keen_agent(n, delay), [[1] + [-1] * (n - 1)], groups=1
            )
            for n, delay in shapes
        ]
        return released("thm4", cases) | {"claim": "floor", "inequality": FLOOR}

    assert "every policy" in verify.verify(floor((8, 4), (8, 16), (16, 64)))
    assert "does not grow" in reason(floor((16, 4), (32, 8), (64, 16)))


@pytest.mark.parametrize("seed", range(5))
def test_no_schedule_beats_the_ceiling_on_every_shuffle(seed):
    delays = families.random_delays(2, 2, 3, seed=seed)[[0, 0, 1]]
    instance = sbm.Instance([[1, 0], [0.5, 0.5], [0.25, 0.75]], delays, 3)
    agents = verify.read_agents(certifying.case(instance, {})["instance"]["agents"])
    shuffles = [[*pair, agents[2]] for pair in permutations(agents[:2])]
    matchings = [row for row in product(range(-1, 2), repeat=3) if max(map(row.count, (0, 1))) < 2]
    best = 0
    for rows in product(matchings, repeat=3):
        try:
            best = max(best, min(verify.welfare(each, 3, {"schedule": rows}) for each in shuffles))
        except verify.RejectedError:
            continue
    assert 0 < best <= verify.ceiling(agents, 3) == certifying.ceiling(instance)
    assert all(best <= verify.ceiling(agents, 3, Fraction(k, 8)) for k in range(9))
