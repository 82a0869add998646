"""Delays and rankings may name their agents and services."""

import pandas as pd

import sbm


def test_delays_may_carry_labels():
    assert sbm.Market([["b"]], {"a": 2, "b": 3}, 5).services == ("a", "b")
    delays = pd.DataFrame({"a": [2], "b": [1]}, index=["Ann"])
    assert sbm.is_feasible([[1], [1]], delays) and not sbm.is_feasible([[0], [0]], delays)


def test_rankings_by_name_under_one_delay_name_the_services():
    assert list(sbm.Market([["van", "bike"], ["car"]], 2, 5).services) == ["van", "bike", "car"]
