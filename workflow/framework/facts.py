"""facts/<id>.json: what the judge of a claim or a section found, and its text with those numbers.

The report and the article read these files, so that no judge runs twice.
"""

import math
import re
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from workflow.framework import storage
from workflow.framework.claims import Facts
from workflow.framework.prose import Prose
from workflow.framework.sweeps import Row

FORMAT, VERSION = "sbm-facts", 1
QUOTE = "quote "
LONGEST_LIST = 12  # of a longer list or table only the length is kept, since the evidence has it


def _plain(value: Any) -> Any:
    """The value in JSON's types, with numbers rounded as in the evidence."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return float(f"{value:.{storage.DIGITS}g}") if math.isfinite(value) else str(value)
    if value is None or isinstance(value, int | str):
        return value
    if is_dataclass(value) and not isinstance(value, type):
        return _plain(asdict(value))
    if hasattr(value, "_asdict"):
        return _plain(value._asdict())
    is_record = isinstance(value, dict) or isinstance(getattr(value, "name", None), np.integer)
    if not is_record and len(value) > LONGEST_LIST:
        return {"length": len(value)}
    if hasattr(value, "iterrows"):
        return {str(key): _plain(row.to_dict()) for key, row in value.iterrows()}
    if hasattr(value, "items"):
        return {str(key): _plain(each) for key, each in value.items() if not callable(each)}
    return list(map(_plain, value))


def document(prose: Prose, part: str, facts: Facts, verdict: str = "", measured: str = "") -> Row:
    """A claim keeps the passages for its `verdict`, and `measured` as claims.csv has it."""
    passages, quotes = {}, {}
    for name in prose.passages[part]:
        condition = re.fullmatch(r"(?:in short )?if (\w+)", name)
        if name == "measured":
            passages[name] = [measured]
        elif name.startswith(QUOTE):
            if facts or not verdict:  # a claim that measured nothing has nothing to quote
                quotes[name.removeprefix(QUOTE)] = prose.text(part, name, **facts)
        elif not condition or condition[1] == verdict:
            passages[name] = prose.paragraphs(part, name, **facts)
    return {
        "format": FORMAT,
        "version": VERSION,
        "id": part,
        "facts": _plain(facts),
        "quotes": quotes,
        "passages": passages,
    }


def read(folder: str | Path, part: str) -> Row:
    """One claim's or section's document, from a run's folder of results."""
    found = storage.read_json(path := Path(folder, "facts", f"{part}.json"))
    if (found.get("format"), found.get("version")) != (FORMAT, VERSION):
        raise ValueError(f"{path} is not version {VERSION} of {FORMAT}; run the pipeline again")
    return found
