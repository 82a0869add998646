"""Every judge, figure and table copes with any choice of mechanisms, and shows a user's."""

import pytest

from tests.experiments import PUBLISHED, SWEEPS, committed_evidence, judged_anew, quick_settings
from workflow.experiments import ALL, OPTIONAL
from workflow.framework import facts
from workflow.framework.claims import Section
from workflow.presentation.canvas import Canvas
from workflow.presentation.exhibits import Table
from workflow.stages import generate

pytestmark = pytest.mark.slow
COMPARING = [each for each in ALL if each.compares and each.name not in OPTIONAL]
READING = [each for each in ALL if each.whole_run or each.quotes or each in COMPARING]


def comparing(*names, mine=None):
    """The committed evidence, as if only these had been compared. "Mine" has the rows of `mine`."""
    data = committed_evidence()
    for name, (_, sweep) in SWEEPS.items():
        if sweep.per_mechanism:
            rows = getattr(data, name).replace({"mechanism": {mine: "Mine"} if mine else {}})
            setattr(data, name, rows[rows.mechanism.isin([*names, "Mine"])])
    return data


def shown(data):
    """The text of each section and exhibit that reads a comparison."""
    found = {}
    for experiment in READING:
        for part in (part for part in experiment.parts if isinstance(part, Section)):
            found[f"text of {part.id}"] = facts.document(
                experiment.prose, part.id, part.facts(data)
            )
        for exhibit in experiment.exhibits:
            if isinstance(exhibit, Table):
                found[exhibit.name] = list(exhibit.build(data))
            else:
                exhibit.draw(canvas := Canvas(), data)
                found[exhibit.name] = canvas.points
    assert all(found.values())
    return {name: str(content) for name, content in found.items()}


def test_the_verdicts_need_no_comparison_of_their_own_mechanism():
    verdicts = judged_anew(comparing("draft")).verdicts
    assert {claim: verdicts[claim] for claim in PUBLISHED} == PUBLISHED


@pytest.mark.parametrize("names", [("rrsd", "quota_rsd"), ("draft",)])
def test_only_the_chosen_mechanisms_are_compared(names):
    found = shown(comparing(*names))
    for name in ("scarcity", "scarcity_overview", "tradeoff_table", "distortion_by_services"):
        assert "phased RRSD" not in found[name]


def test_a_users_mechanism_is_in_each_comparison():
    found = shown(comparing("topup_rsd", "phased_rrsd", mine="draft"))
    for name in ("scarcity", "scarcity_overview", "quota_gains", "tradeoff", "tradeoff_table"):
        assert "Mine" in found[name]


def test_the_scaling_sweep_takes_its_sizes_from_the_config():
    settings = quick_settings("scaling", agents=2, services=[64], longest_delay=9, horizon=33)
    market = next(iter(SWEEPS["scaling_welfare"][1].tasks(settings, generate.derive_seed))).instance
    assert (market.n, market.s, market.delays.max(), market.horizon) == (2, 64, 9, 33)
