"""The search for a lie when some reports are out of reach."""

import pytest

from sbm.measures import misreports


def test_reorderings_count_when_shorter_reports_are_out_of_reach():
    def utilities(reports):
        if any(len(report) < 2 for report in reports):
            raise misreports.OutOfReachError
        return [float(report[0]) for report in reports]

    report, _, covered = misreports.best_report((0, 1), 2, utilities, 100, 0, truncated=True)
    assert (report, covered) == ((1, 0), "reorderings")


def test_reports_that_are_all_out_of_reach_are_an_error():
    def only_the_truth(reports):
        if reports != [(0, 1)]:
            raise misreports.OutOfReachError("too many orders")
        return [1.0]

    with pytest.raises(misreports.OutOfReachError, match="too many orders"):
        misreports.best_report((0, 1), 2, only_the_truth, 100, 0, False)
