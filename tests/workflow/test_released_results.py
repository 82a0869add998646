"""Every result file of releases 1.0.0 and 1.1.0 keeps its path and its columns."""

import json

from tests.support import ROOT
from workflow.framework import storage

RELEASED = json.loads((ROOT / "tests/stored/result_files.json").read_bytes())
FOLDER = ROOT / "paper_figures"


def test_every_released_file_is_where_it_was():
    assert [name for name in RELEASED if not (FOLDER / name).is_file()] == []


def test_every_released_table_has_its_columns():
    lost = {
        name: set(columns) - set(storage.read_text_rows(FOLDER / name)[0])
        for name, columns in RELEASED.items()
        if columns
    }
    assert lost and {name: columns for name, columns in lost.items() if columns} == {}
