"""The audit: what it finds, what it says it covered, its advice and its page."""

import math
import pickle
import re
from collections import Counter
from dataclasses import replace
from functools import partial
from html.parser import HTMLParser
from itertools import pairwise, permutations

import numpy as np
import pytest

import sbm
from sbm import families
from sbm.measures.auditing import budget
from sbm.measures.incentives import Liar, Seeds
from sbm.measures.racing import Race
from sbm.mechanisms.registry import RECORDS, describe
from tests import literal
from tests.support import ROOT

# One indifferent agent and 39 alike. A sample of 12 agents usually misses her.
CROWD = sbm.Instance(
    [[0.25] * 4] + [[0.5, 0, 0, 0.5]] * 39,
    [[6, 4, 2, 8]] + [[2, 6, 5, 3]] * 39,
    60,
    rankings=[[3, 1, 0, 2]] + [[3, 0, 2, 1]] * 39,
)
TRUNCATION_PAYS = sbm.Instance(
    [
        [0.057966979166077015, 0.6297000334563709, 0.3123329873775523],
        [0.41547777615248654, 0.513940531669035, 0.0705816921784785],
    ],
    [[4, 4, 1], [5, 4, 2]],
    24,
)
SAMPLED = families.dirichlet(12, 9, families.random_delays(12, 9, 4, seed=1), 20, seed=2)
SMALL_BUDGET = {"liars": 3, "reports": 30, "samples": 200}


def every_report(services):
    return [r for k in range(1, services + 1) for r in permutations(range(services), k)]


def utility(name, instance, agent, report):
    counts = literal.mean_counts(getattr(literal, name), instance.market.with_report(agent, report))
    return float((np.array(counts, dtype=float)[agent] * instance.rewards[agent]).sum())


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    path = tmp_path_factory.mktemp("survey") / "votes.soi"
    path.write_text("# NUMBER ALTERNATIVES: 3\n2: 1,2\n1: 2\n")
    return sbm.load(path, delays=[2, 1, 3], horizon=12)


@pytest.mark.parametrize("seed", range(4))
def test_one_agent_of_each_kind_is_tried(seed):
    found = sbm.audit(CROWD, "rrsd", seed=seed)["rrsd"]
    assert (found.lie.agent, round(found.lie.value, 3)) == (0, 0.616)
    assert len(found.liars) == 2 and found.every_lie_tried


def test_identical_agents_speak_for_each_other_only_under_anonymous_mechanisms():
    liars, everyone = budget.choose_liars(RECORDS["drrsd"], CROWD, 5, seed=0)
    assert 0 in liars and len(liars) == 5 and not everyone
    keen = sbm.Instance([[0.9, 0.1], [0.6, 0.4], [0.6, 0.4]], 2, 4)
    liars, everyone = budget.choose_liars(RECORDS["rrsd"], keen, 5, seed=0)
    assert 0 in liars and len(liars) == 2 and everyone


def test_no_lie_pays_needs_every_agent():
    instance = families.draft_liar(120)
    found = [sbm.audit(instance, "draft", liars=1, seed=seed) for seed in range(6)]
    missed = next(result for result in found if result["draft"].lie is None)
    assert missed["draft"].covered == "all" and not missed["draft"].no_lie_pays
    assert "no lie pays" not in str(missed) + missed.to_html()


def test_no_lie_pays_needs_exact_utilities():
    result = sbm.audit(sbm.Instance([[0.7, 0.3], [0.6, 0.4]], 2, 4), disguised, samples=20)
    found = result["disguised"]
    assert found.every_agent and found.covered == "all" and found.lie is None
    assert not found.no_lie_pays and "no lie pays" not in str(result) + result.to_html()


def test_a_report_that_starts_a_little_behind_stays_in_the_race():
    truth, hopeless, runs = np.ones(200), np.zeros(200), Counter()
    late = np.r_[[0.0] * 13, [2.0] * 187]  # two behind after 24 draws, and far ahead in the end

    def reply(report, part):
        utilities = (truth, hopeless, late)[report[0]][part]
        runs[report[0]] += len(utilities)
        return utilities

    race = Race(lambda draws: reply, np.empty((200, 0)), (0,))
    assert race.score((1,)) < 1 and runs[1] < 50
    assert race.score((2,)) == late.mean()


def test_a_truncated_report_is_found():
    first = sbm.incentive_ratio(sbm.stepwise_rsd, TRUNCATION_PAYS, 0, truncated=True)
    assert (round(first.truthful, 2), round(first.lying, 2), first.report) == (4.90, 5.17, (1, 2))
    # The other agent gains more still.
    result = sbm.audit(TRUNCATION_PAYS, sbm.stepwise_rsd)
    found, best = result["stepwise_rsd"], partial(utility, "stepwise_rsd", TRUNCATION_PAYS, 1)
    assert found.lie.lying == pytest.approx(max(map(best, every_report(3))))
    assert found.lie.value < first.value and len(found.lie.report) < 3
    assert found.covered == "all" and "by reporting only " in str(result)


def test_a_search_tries_truncations_too():
    def spiteful(market):
        """Serves agent 0 only if she leaves something out."""
        return [[market.rankings[0][0] if len(market.rankings[0]) < market.s else -1]]

    found = sbm.audit(families.dirichlet(1, 12, 1, 1), spiteful)["spiteful"]
    assert found.covered == "search" and found.lie.value == 0 and len(found.lie.report) < 12


def test_a_mechanism_that_needs_whole_rankings_is_still_audited():
    def whole(market, order):
        assert all(len(ranking) == market.s for ranking in market.rankings)
        return sbm.draft(market, order)

    result = sbm.audit(families.draft_liar(120), whole)
    assert result["whole"].lie.value == pytest.approx(3 / 16)
    assert result["whole"].covered == "reorderings" and not result["whole"].every_lie_tried
    assert "only reorderings" in str(result) and "AssertionError" in result.to_html()


def test_reorderings_alone_are_not_called_all():
    result = sbm.audit(TRUNCATION_PAYS, sbm.stepwise_rsd, reports=6)
    found = result["stepwise_rsd"]
    assert found.covered == "reorderings" and not found.no_lie_pays
    assert "all reorderings" in str(result) and "no lie pays" not in str(result)
    assert math.isnan(result.to_frame().incentive_ratio[0])
    released = sbm.incentive_ratio(sbm.stepwise_rsd, TRUNCATION_PAYS, 0)
    assert (released.value, released.label, released.covered) == (1, "exact", "reorderings")


@pytest.mark.parametrize("name", ["rrsd", "stepwise_rsd", "draft", "capped_rrsd", "spaced_rsd"])
@pytest.mark.parametrize("seed", range(4))
def test_all_means_the_best_of_every_agents_every_report(name, seed):
    instance = families.dirichlet(3, 3, families.random_delays(3, 3, 5, seed=seed), 14, seed=seed)
    worst = min(
        utility(name, instance, i, truth)
        / max(utility(name, instance, i, report) for report in every_report(3))
        for i, truth in enumerate(instance.market.rankings)
    )
    result = sbm.audit(instance, name)
    assert result[name].every_lie_tried
    assert result.to_frame().incentive_ratio[0] == pytest.approx(worst)


@pytest.mark.parametrize("name", RECORDS)
def test_shared_prefixes_measure_a_lie_as_whole_runs_do(name):
    instance, report = SAMPLED.with_horizon(70), (3, 0, 7)
    liar = Liar(RECORDS[name], instance, 2, 1, Seeds.of(0), truncated=True)
    plain, quick = (
        replace(liar, quick=quick).measured(report, "search", 50, seed=1).ratio
        for quick in (False, True)
    )
    assert (quick.truthful, quick.lying) == pytest.approx((plain.truthful, plain.lying))


@pytest.mark.slow
def test_a_sampled_search_finds_a_known_lie_and_measures_it_fairly():
    instance = families.padded(families.crowded_liar(13, 200), 8)
    found = sbm.audit(instance, "rrsd", samples=20_000)["rrsd"]
    lied = instance.market.with_report(found.lie.agent, found.lie.report)
    counts = (sbm.measures.expectation.exact_counts(sbm.rrsd, m) for m in (instance.market, lied))
    honest, lying = ((c * instance.rewards)[found.lie.agent].sum() for c in counts)
    assert found.lie.label == "estimate" and honest / lying < 0.7
    assert abs(found.lie.value - honest / lying) <= 3 * found.lie.stderr


def disguised(market, seed):
    """Truthful under every draw, which the audit is not told."""
    return sbm.phased_rrsd(market, seed=seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_noise_never_shows_as_a_lie(seed):
    result = sbm.audit(SAMPLED, disguised, liars=2, reports=8, samples=30, seed=seed)
    assert result["disguised"].lie is None and "no lie found" in str(result)
    for mechanism in (disguised, sbm.phased_rrsd, sbm.tiered_rsd, sbm.hybrid_rsd):
        options = {"reports": 8, "samples": 4, "seed": seed, "exact": False, "truncated": True}
        assert sbm.incentive_ratio(mechanism, SAMPLED, 0, **options).value == pytest.approx(1)


@pytest.mark.slow
def test_a_few_lucky_draws_are_no_evidence():
    def lottery(market, seed):
        """Each report that lists service 0 wins it with one chance, but in different draws."""
        wins = np.random.default_rng([seed, *market.rankings[0]]).random() < 0.03
        return [[0 if wins and 0 in market.rankings[0] else -1]]

    instance = sbm.Instance([[0.5, 0.3, 0.2]], 1, 1)
    for seed in range(30):
        assert sbm.audit(instance, lottery, samples=60, seed=seed)["lottery"].lie is None


def test_a_solvers_failure_still_gives_a_bracket():
    rewards = [[0.4, 0.5, 0.1], [0.1, 0.7, 0.2], [0.5, 0.4, 0.1]]
    delays = [[3, 3, 2], [1, 10**11, 10**18], [5 * 10**11, 10**11, 10**11]]
    result = sbm.audit(sbm.Instance(rewards, delays, 10**12), ["spaced_rsd", "tiered_rsd"])
    # Agent 0 can use services 0 and 1 every third step, and service 2 between them.
    assert 0.3 * 10**12 <= result.optimum.lower <= result.optimum.upper <= 0.5 * 10**12
    assert "optimum: " in str(result) and "<h2>A schedule" in result.to_html()


def test_a_mechanism_past_a_limit_is_skipped_unless_it_was_asked_for():
    instance = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], 2, 10**12)
    result = sbm.audit(instance, reports=2)
    assert "above the limit" in result.skipped["topup_rsd"]
    assert "draft" in result.skipped and "rrsd" in result and "draft: skipped" in str(result)
    assert {*result, *result.skipped} == set(RECORDS)
    with pytest.raises(sbm.TooLargeError):
        sbm.audit(instance, "draft")


@pytest.mark.slow
def test_no_result_depends_on_the_threads_or_on_the_other_mechanisms():
    instance, calls = SAMPLED.with_horizon(1), []
    one = sbm.audit(instance, workers=1, worst_case=True, **SMALL_BUDGET)
    many = sbm.audit(
        instance, workers=4, worst_case=True, progress=lambda *c: calls.append(c), **SMALL_BUDGET
    )
    assert one.to_dict() == many.to_dict() and one.to_html() == many.to_html()
    alone = sbm.audit(instance, "draft", worst_case=True, **SMALL_BUDGET)
    assert alone.to_dict()["mechanisms"][0] in one.to_dict()["mechanisms"]
    assert calls == sorted(calls) and calls[0][0] == 0 and calls[-2][0] == calls[-1][1]


def test_too_many_agents_are_refused_before_any_work():
    crowd, calls = sbm.Instance(np.full((100_001, 1), 1.0), 1, 1), []
    with pytest.raises(sbm.TooLargeError, match="limit of 100,000"):
        sbm.audit(crowd, progress=lambda *call: calls.append(call))
    assert not calls


def test_the_advice_comes_first_and_the_table_runs_down_by_welfare():
    result = sbm.audit(CROWD, ["spaced_rsd", "rrsd", "draft"])
    rows = re.findall(r"^(\w+) +([\d.]+) \(exact\)", str(result), re.MULTILINE)
    assert [name for name, _ in rows] == sorted(result, key=lambda m: -result[m].welfare.value)
    assert str(result).startswith(result.advice[0]) and str(result).endswith(result.command)
    assert "announced" in result.advice[-1]


def test_it_pickles_even_with_a_users_lambda(survey):
    result = sbm.audit(survey, {"mine": lambda market, order: sbm.rrsd(market, order), "b": "rrsd"})
    copy = pickle.loads(pickle.dumps(result))
    assert str(copy) == str(result) and copy.to_html() == result.to_html()
    frame = copy.to_frame()
    assert list(frame.mechanism) == ["mine", "b"] and frame.welfare[0] == pytest.approx(
        frame.welfare[1]
    )
    assert (copy["mine"].proved_distortion, copy["b"].proved_distortion) == (None, 6)


def test_rankings_get_the_worst_case_beside_borda(survey):
    result = sbm.audit(survey)
    assert list(result) == list(RECORDS)
    assert "distortion (Borda)" in str(result) and "distortion (worst rewards)" in str(result)
    assert result["rrsd"].worst_case == sbm.worst_distortion(sbm.rrsd, survey)
    for found in result.mechanisms:
        assert found.distortion.lower <= found.worst_case.upper
    rated = sbm.audit(TRUNCATION_PAYS, "rrsd")
    assert rated["rrsd"].worst_case is None and "Borda" not in str(rated) + rated.to_html()


def test_the_default_budget_falls_smoothly():
    for record in (RECORDS["rrsd"], describe(disguised)):
        sizes = np.geomspace(1, 10**7, 400).astype(int)
        budgets = [budget.default_budget(record, SAMPLED.with_horizon(int(t))) for t in sizes]
        work = [math.prod(each) for each in budgets]
        assert work[0] > 50 * work[-1]
        assert all(0.5 < later / earlier <= 1 for earlier, later in pairwise(work[20:]))


@pytest.mark.parametrize("name", [name for name in RECORDS if RECORDS[name].proved.per_agent])
def test_the_advice_claims_only_documented_bounds(name):
    text = (ROOT / "docs/mechanisms.md").read_text(encoding="utf-8")
    cells = dict(re.findall(r"^\| `(\w+)` \|.*\| (.*) \|$", text, re.MULTILINE))
    cell = cells[same[1]] if (same := re.match(r"as `(\w+)`", cells[name])) else cells[name]
    per_agent = RECORDS[name].proved.per_agent
    assert cell.startswith("unbounded" if per_agent == math.inf else f"≤ {per_agent}n")
    found = sbm.audit(sbm.Instance([[1], [1]], 2, 4), name)[name]
    assert found.proved_distortion == (None if "n if T" in cell else 2 * per_agent)


def test_the_advice_follows_the_findings():
    hard = sbm.audit(families.long_block(100), ["draft", "spaced_rsd", "rrsd"])
    assert "RRSD earns the most" in hard.advice[0] and "almost nothing" not in str(hard)
    assert hard["draft"].left_out == 0 and hard.plan.name == "rrsd"  # the draft earns too little
    gamed = sbm.audit(CROWD, ["rrsd", "spaced_rsd", "draft"])
    assert "draft earns the most" in gamed.advice[0] and "can be gamed" in gamed.advice[0]
    assert "choose spaced RSD" in gamed.advice[1]
    assert "People are left out" in gamed.advice[2]
    assert "draft and spaced RSD can earn almost nothing" in gamed.advice[3]
    assert re.search(r"RRSD has a proved guarantee.* 80 times what it earns\.", gamed.advice[3])
    idle = sbm.audit(TRUNCATION_PAYS.with_horizon(1), lambda market: [[-1, -1]])
    assert idle.advice == ("No mechanism audited earns anything here.",)


def test_only_a_proof_makes_a_mechanism_safe_under_guessed_rewards(survey):
    rated = sbm.Instance(survey.rewards, survey.delays, survey.horizon)
    chosen = {"same": lambda market, order: sbm.phased_rrsd(market, order), "b": "tiered_rsd"}
    assert sbm.audit(rated, chosen)["same"].no_lie_pays
    assert "If people may lie" not in str(sbm.audit(rated, chosen))
    assert "If people may lie, choose b" in str(sbm.audit(survey, chosen))


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.text += data


def test_the_page_shows_ties_and_gives_unranked_services_no_order(tmp_path):
    (tmp_path / "in.csv").write_text("Name,Loom,Kiln,Lathe,Press\nAnn,,2,1,\nBob,1,1,,\n")
    with pytest.warns(sbm.Notice):
        instance = sbm.load(tmp_path / "in.csv", 1, 1, layout="ranks")

    def modest(market):
        """Serves Ann only if she puts her second choice first."""
        return [[1 if market.rankings[0] == (1, 2, 0, 3) else -1, 0]]

    text = " ".join(Page(sbm.audit(instance, modest).to_html()).text.split())
    assert "Ann: Lathe › Kiln; 2 more unranked" in text and "Bob: Loom = Kiln; 2 more" in text
    assert "False ranking: Kiln › Lathe, then 2 services worth 0" in text
    assert "Press" not in text


def test_names_stay_text_and_the_page_fetches_nothing():
    base = families.draft_liar(120)
    agents, services = ["<script>alert(1)</script>", '" onclick="x'], ["$x$", "=1+1", "{{ 7*7 }}"]
    instance = sbm.Instance(base.rewards, base.delays, 120, agents=agents, services=services)
    html = sbm.audit(instance, {"<img src=x>": sbm.draft}).to_html("</title><iframe>\udcff")
    page = Page(html)
    assert all(name in page.text for name in [*agents, *services, "<img src=x>"])
    assert not page.tags & {"script", "img", "iframe", "link", "a"}
    assert not page.attributes & {"onclick", "src", "href"}
    assert b"url(" not in html.encode()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mechanisms": []}, "one or more"),
        ({"mechanisms": "best"}, "unknown mechanism"),
        ({"mechanisms": [3]}, "must be a function"),
        ({"liars": 0}, "liars"),
        ({"samples": 1}, "samples"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"turns": 0}, "turns"),
        ({"turns": 5}, "the most that fit is 4"),
        ({"turns": 2, "mechanisms": "drrsd"}, "takes no order"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        sbm.audit(TRUNCATION_PAYS, **options)
