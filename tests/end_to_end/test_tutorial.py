"""The committed tutorial shows what its code gives today."""

import nbformat
import pytest

from tests.notebooks import outputs
from tests.support import ROOT

TUTORIAL = ROOT / "examples/tutorial.ipynb"
REFRESH = "run `jupyter execute --inplace examples/tutorial.ipynb`"


def committed():
    cells = nbformat.read(TUTORIAL, as_version=4).cells
    return [output for cell in cells for output in cell.get("outputs", [])]


def words_and_kinds(shown):
    """A picture's text gives its size. Its bytes vary with the machine, so they are left out."""
    text = "".join(each.get("text") or each["data"]["text/plain"] + "\n" for each in shown)
    return text, [sorted(each["data"]) for each in shown if "data" in each]


def test_it_is_committed_with_its_pictures_and_is_small():
    assert sum("image/png" in each.get("data", {}) for each in committed()) >= 2, REFRESH
    assert TUTORIAL.stat().st_size < 100_000


@pytest.mark.slow
def test_it_is_current(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, kinds = words_and_kinds(outputs(TUTORIAL))
    assert (text, kinds) == words_and_kinds(committed()), REFRESH
    assert "by reporting ['Desk'" in text and any("text/html" in each for each in kinds)
