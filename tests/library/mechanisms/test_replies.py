"""A record's shortcut to one agent's utilities, against running the mechanism on her report."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbm.mechanisms.registry import RECORDS
from tests.support import instances


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, record in RECORDS.items() if record.replies])
@settings(max_examples=60)
@given(instance=instances(horizon=300) | instances(horizon=300, delay=90), data=st.data())
def test_a_reply_is_the_utility_in_a_whole_run(name, instance, data):
    record, agent = RECORDS[name], data.draw(st.integers(0, instance.n - 1))
    report = data.draw(st.lists(st.integers(0, instance.s - 1), min_size=1, unique=True))
    orders = [data.draw(st.permutations(range(instance.n))) for _ in range(3)]
    rewards, lied = instance.rewards[agent], instance.market.with_report(agent, report)
    runs = [record(lied, order=order) for order in orders[1:]] if record.draws else [record(lied)]
    reply = record.replies(instance.market, np.array(orders), agent, rewards)
    assert reply(np.array(report), slice(1, 3)) == pytest.approx(
        [run.counts[agent] @ rewards for run in runs]
    )
