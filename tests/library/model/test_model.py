from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sbm
from tests import literal
from tests.support import tables

GOOD = [[0.5, 0.5], [0.25, 0.75]]


@pytest.mark.parametrize(
    ("rewards", "delays", "horizon", "message"),
    [
        ([[0.5, 0.5], [1.5, -0.5]], 1, 1, "agent 1 for service 1 .*not negative"),
        ([[0.5, 0.5], [np.nan, 1]], 1, 1, "agent 1 for service 0 .*finite"),
        (np.array([[0.5, np.nan]]), 1, 1, "agent 0 for service 1 .*finite"),
        ([[0.5, 0.5], [0.5, 0.6]], 1, 1, "agent 1 must sum to 1, not 1.1"),
        ([[0.5, "half"]], 1, 1, "agent 0 for service 1 must be a number"),
        ([[0.5, 0.5], [1]], 1, 1, "agent 1: the shape is wrong"),
        ([], 1, 1, "at least one agent"),
        ([0.5, 0.5], 1, 1, "must be a table"),
        (GOOD, [[1, 1], [0, 1]], 1, "agent 1 for service 0 must be at least 1"),
        (GOOD, np.array([[1, 1], [1, -2]]), 1, "agent 1 for service 1 must be at least 1"),
        (GOOD, [[1, 1.5], [1, 1]], 1, "agent 0 for service 1 must be a whole number"),
        (GOOD, [1, 2, 3], 1, "3 entries for 2 services"),
        (GOOD, [[1, 1]], 1, "1 entry for 2 agents"),
        (GOOD, True, 1, "whole number"),
        (GOOD, 10**30, 1, "limit"),
        (GOOD, 1, 0, "horizon must be at least 1"),
        (GOOD, 1, 2.5, "horizon must be a whole number"),
        ({"a": {"x": 1}, "b": {"y": 1}}, 1, 1, "agent b: there is no service named 'y'"),
        ({"a": {"Kiln": 1}}, {"Klin": 1}, 1, "named 'Klin'; perhaps 'Kiln'"),
        ({"a": {"x": 0.5, "y": 0.5}}, {"x": 1}, 1, "service 'y' is missing"),
    ],
)
def test_bad_instances_name_the_cause(rewards, delays, horizon, message):
    with pytest.raises(ValueError, match=message):
        sbm.Instance(rewards, delays, horizon)


@pytest.mark.parametrize(
    ("rankings", "message"),
    [
        ([[0, 1], [1, 1]], "agent 1 repeats service 1"),
        ([[0, 2], [1, 0]], "agent 0: there is no service 2"),
        ([[0, -1], [1, 0]], "agent 0"),
        ([[0, 0.5], [1, 0]], "agent 0"),
        ([0, 1], "one list of services"),
    ],
)
def test_bad_rankings_name_the_agent(rankings, message):
    with pytest.raises(ValueError, match=message):
        sbm.Market(rankings, 1, 1)


@pytest.mark.parametrize(
    ("order", "message"),
    [([0, 0], "repeats agent 0"), ([1], "omits agent 0"), ([0, 2], "no agent 2"), (3, "list")],
)
def test_bad_orders_name_the_agent(order, message):
    with pytest.raises(ValueError, match=f"permutation.*{message}"):
        sbm.rrsd(sbm.Instance(GOOD, 1, 1).market, order=order)


def test_a_mechanism_cannot_be_handed_the_rewards():
    with pytest.raises(ValueError, match=r"pass instance\.market"):
        sbm.rrsd(sbm.Instance(GOOD, 1, 1))


def test_equal_rewards_rank_the_lower_index_first():
    rewards = [[Fraction(1, 4), Fraction(1, 2), Fraction(1, 4), 0]]
    assert sbm.Instance(rewards, 1, 1).market.rankings == ((1, 0, 2, 3),)


@pytest.mark.parametrize(("ranking", "message"), [([0, 1], "disagrees"), ([1], "omits")])
def test_given_rankings_must_be_truthful(ranking, message):
    with pytest.raises(ValueError, match=message):
        sbm.Instance([[0.25, 0.75]], 1, 1, rankings=[ranking])


def test_frames_and_dictionaries_are_matched_by_name():
    rewards = {"Ann": {"x": 0.25, "y": 0.75}, "Bo": {"y": 0.0, "x": 1.0}}
    delays = {"Bo": {"y": 4, "x": 3}, "Ann": {"x": 1, "y": 2}}
    expected = sbm.Instance(
        [[0.25, 0.75], [1, 0]], [[1, 2], [3, 4]], 5, agents=["Ann", "Bo"], services=["x", "y"]
    )
    assert sbm.Instance(rewards, delays, 5) == expected
    assert sbm.Instance(pd.DataFrame(rewards).T, pd.DataFrame(delays).T, 5) == expected
    assert sbm.Instance(rewards, pd.Series({"y": 2, "x": 1}), 5).delays.tolist() == [[1, 2]] * 2


def test_an_instance_is_a_private_copy():
    rewards, delays = np.array(GOOD), np.ones((2, 2), dtype=int)
    instance = sbm.Instance(rewards, delays, 1)
    rewards[0, 0], delays[0, 0] = 9, 9
    assert (instance.rewards[0, 0], instance.delays[0, 0]) == (0.5, 1)
    with pytest.raises(ValueError, match="read-only"):
        instance.delays[0, 0] = 2


def test_limits_refuse_before_allocating():
    with pytest.raises(ValueError, match="above the limit"):
        sbm.Instance(np.broadcast_to(1e-5, (10**5, 10**5)), 1, 1)
    schedule = sbm.rrsd(sbm.Instance(GOOD, 2, 10**11).market)
    assert schedule.counts.sum() == 10**11
    with pytest.raises(ValueError, match=r"a schedule of .* above the limit"):
        schedule.to_frame()
    with pytest.raises(ValueError, match="no period skipped"):
        sbm.draft(schedule.market)


@given(st.data())
def test_feasibility_is_definition_1(data):
    n, s, horizon = (data.draw(st.integers(1, most)) for most in (3, 3, 5))
    delays = data.draw(tables(n, s, st.integers(1, 3)))
    schedule = data.draw(tables(horizon, n, st.integers(-3, s - 1).map(lambda j: max(j, -1))))
    assert sbm.is_feasible(schedule, delays) == literal.is_feasible(schedule, delays)


def test_algorithm_4_as_printed_would_be_infeasible():
    # Looking ahead by the holder's delay lets agent 1 put a block of 2 into a gap of 1.
    market = sbm.Market([[0, 1], [0, 1]], [[2, 1], [1, 2]], 4)
    assert not sbm.is_feasible([[0, 1], [1, -1], [0, 1], [1, -1]], market.delays)
    assert sbm.is_feasible(sbm.rrsd(market, order=[0, 1]), market.delays)


@pytest.mark.parametrize("schedule", [[[0, 5]], [[0.5, 1]], [[-2, 0]], [0, 1], [[0], [0, 1]], "x"])
def test_a_malformed_schedule_is_an_error(schedule):
    with pytest.raises(ValueError, match=r"schedule|step 0"):
        sbm.is_feasible(schedule, [1, 1])


def test_names_reach_the_frame_the_html_and_the_chart(tmp_path):
    instance = sbm.Instance(
        [[1, 0], [0, 1]], [2, 1], 2, agents=["<b>", "_$x^$"], services=[r"$\bad$", "=1+1"]
    )
    schedule = sbm.draft(instance.market, order=["<b>", "_$x^$"])
    assert schedule.to_frame().iloc[0].tolist() == [0, "<b>", r"$\bad$", 2]
    assert "&lt;b&gt;" in schedule._repr_html_() and "<b>" not in schedule._repr_html_()
    ax = sbm.gantt(schedule)
    ax.figure.savefig(tmp_path / "chart.png")  # a name read as a formula would fail here
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list(instance.agents)


def test_one_agent_is_not_called_agents():
    instance = sbm.Instance([[1]], 1, 2)
    assert repr(instance) == "Instance(1 agent, 1 service, horizon 2)"
    assert repr(sbm.rrsd(instance.market)) == "Schedule(1 agent, 1 service, 2 steps, 2 uses)"
