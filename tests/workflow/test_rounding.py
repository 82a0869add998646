"""A printed bound stays true."""

import math
import re

import pytest

from tests.support import ROOT
from workflow.framework import rounding


@pytest.mark.parametrize(
    ("value", "spec", "below", "above"),
    [
        (303.6, ".0f", "303", "304"),
        (0.07, ".2f", "0.07", "0.07"),
        (1 - 1e-12, ".3f", "1.000", "1.000"),
        (-0.234, ".1f", "-0.3", "-0.2"),
        (3333.3, ",.0f", "3,333", "3,334"),
        (2.24e-5, ".2g", "2.2e-05", "2.3e-05"),
        (0.0961, ".1%", "9.6%", "9.7%"),
        (0, ".3g", "0", "0"),
        (math.inf, ".2f", "inf", "inf"),
    ],
)
def test_rounding_keeps_to_its_side(value, spec, below, above):
    assert (rounding.down(value, spec), rounding.up(value, spec)) == (below, above)


@pytest.mark.parametrize(("words", "rounded"), [("at most", "up"), ("at least", "down")])
def test_no_passage_rounds_a_bound_to_the_nearest(words, rounded):
    for file in ROOT.glob("workflow/experiments/*/text.md"):
        text = " ".join(file.read_text(encoding="utf-8").split())
        used = re.findall(words + r' \{\{[^}]*\|(\w+)\("[^"]*\.\d[^"]*"\) \}\}', text)
        assert set(used) <= {rounded}, file
