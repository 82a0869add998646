"""Every release's result files keep their paths and columns, and what it stored still opens."""

import json

import pytest

import sbm
from tests.support import ROOT
from workflow import verify
from workflow.framework import storage

STORED, FOLDER = ROOT / "tests/stored", ROOT / "paper_figures"


@pytest.fixture(params=["result_files.json", "1.2.0/result_files.json"])
def released(request):
    return json.loads((STORED / request.param).read_bytes())


def test_every_released_file_is_where_it_was(released):
    assert [name for name in released if not (FOLDER / name).is_file()] == []


def test_every_released_table_has_its_columns(released):
    lost = {
        name: set(columns) - set(storage.read_text_rows(FOLDER / name)[0])
        for name, columns in released.items()
        if columns
    }
    assert lost and {name: columns for name, columns in lost.items() if columns} == {}


@pytest.mark.slow
def test_the_certificates_of_1_2_0_verify():
    files = sorted(map(str, STORED.glob("1.2.0/certificates/*.json")))
    assert len(files) == 17 and verify.main(files) == 0


def test_the_worst_case_of_1_2_0_opens_whole():
    instance = sbm.load(STORED / "1.2.0/instance.json")
    assert instance.rewards.tolist() == [[1, 0, 0, 0]] + [[0.5, 0, 0, 0.5]] * 39
    assert instance.delays.tolist() == [[1, 1, 1, 1]] + [[240, 1, 1, 240]] * 39
    assert instance.market.rankings == ((0, 3, 1, 2),) + ((0, 3, 2, 1),) * 39
    assert instance.horizon == 240
