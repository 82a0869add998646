"""The plain files that pass between stages. Every write is atomic."""

import csv
import io
import json
from collections.abc import Iterable
from dataclasses import asdict, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

import sbm
from sbm import atomic
from sbm.files import stored
from sbm.files.text import FORMULA, spreadsheet_safe
from workflow.framework.sweeps import Measured, Row

if TYPE_CHECKING:
    import pandas

Frame: TypeAlias = "pandas.DataFrame"
DIGITS = 10
# These hold names, which stay text even when they look like numbers.
NAME_COLUMNS = ("agent", "service", "dataset", "mechanism", "planner", "panel", "notices", "file")


def _plain(value: Any) -> Any:
    if isinstance(value, sbm.Instance):
        return stored.to_document(value)
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value.tolist()


def write_json(path: str | Path, content: Any) -> None:
    atomic.write_text(path, json.dumps(content, default=_plain) + "\n")


def write_readable_json(path: str | Path, content: Any) -> None:
    """Indented, but with each innermost list on one line."""
    atomic.write_text(path, _layout(json.loads(json.dumps(content, default=_plain)), "") + "\n")


def _layout(value: Any, indent: str) -> str:
    items = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(items, list) or not any(isinstance(item, dict | list) for item in items):
        return json.dumps(value, ensure_ascii=False)
    is_object = isinstance(value, dict)
    keys = [f"{json.dumps(key)}: " for key in value] if is_object else [""] * len(items)
    lines = (
        f"{indent} {key}{_layout(item, indent + ' ')}"
        for key, item in zip(keys, items, strict=True)
    )
    opening, closing = "{}" if is_object else "[]"
    return f"{opening}\n" + ",\n".join(lines) + f"\n{indent}{closing}"


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def read_raw(paths: Iterable[str | Path]) -> dict[str, list[Measured]]:
    """The rows of each sweep, in one order however they were split into shards."""
    merged: dict[str, list[Measured]] = {}
    for path in paths:
        for sweep, rows in read_json(path).items():
            merged.setdefault(sweep, []).extend(map(Measured.model_validate, rows))
    return {sweep: sorted(rows, key=lambda row: row.place) for sweep, rows in merged.items()}


def _cell(value: Any) -> Any:
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else repr(float(f"{value:.{DIGITS}g}") + 0.0)
    return spreadsheet_safe(value)


def write_csv(path: str | Path, rows: Iterable[Row]) -> None:
    rows = list(rows)
    columns = list(dict.fromkeys(key for row in rows for key in row))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(spreadsheet_safe, columns))
    writer.writerows([_cell(row.get(key)) for key in columns] for row in rows)
    atomic.write_text(path, text.getvalue())


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text[1:]) else text


def read_text_rows(path: str | Path) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        header, *rows = ([_unguarded(cell) for cell in row] for row in csv.reader(file))
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_frame(path: str | Path) -> Frame:
    import pandas as pd  # slow to import, and simulations do not need it

    if not Path(path).read_bytes().strip():  # a sweep that gave no rows
        return pd.DataFrame()
    converters = dict.fromkeys(NAME_COLUMNS, _unguarded)
    # By default pandas would also take names such as "NA" for missing values.
    blank = {key: [""] for key in pd.read_csv(path, nrows=0) if key not in NAME_COLUMNS}
    return pd.read_csv(path, converters=converters, keep_default_na=False, na_values=blank)


class Evidence:
    """A DataFrame for each sweep, as an attribute of that name. Each is read on first use."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        self.paths = {Path(path).stem: path for path in paths}

    def _beside(self, name: str) -> Path:
        """The file of that name among `paths`, or else the one beside the folder of evidence."""
        first = Path(next(iter(self.paths.values())))
        return Path(self.paths.get(Path(name).stem, first.parents[1] / name))

    @cached_property
    def verdicts(self) -> dict[str, str]:
        """Each claim's final verdict, from claims.csv."""
        return {row["claim"]: row["verdict"] for row in read_text_rows(self._beside("claims.csv"))}

    @cached_property
    def pool(self) -> Frame:
        """The worst known cases, from pool.csv."""
        return read_frame(self._beside("pool.csv"))

    def __getattr__(self, sweep: str) -> Frame:
        if sweep not in self.paths:
            raise AttributeError(f"no evidence {sweep}: is its experiment in READS of judge.py?")
        setattr(self, sweep, read_frame(self.paths[sweep]))
        return getattr(self, sweep)
