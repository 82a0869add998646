"""Our own JSON instance, which holds everything and reads back whole."""

import json
import os
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from sbm import atomic
from sbm.files.borda import BordaInstance
from sbm.model import Instance, limits, rank_by, require

FORMAT, VERSION = "sbm-instance", 1
REQUIRED = ("rewards", "delays", "horizon")
OPTIONAL = ("agents", "services", "rankings", "ranked")


def arguments_of(instance: Instance) -> dict[str, Any]:
    """The arguments that would build the instance again."""
    arguments = {
        name: getattr(instance, name)
        for name in ("horizon", "agents", "services", "rewards", "delays")
    }
    if not np.array_equal(instance.market.ranking_table, rank_by(instance.rewards)):
        arguments["rankings"] = instance.market.rankings
    return (
        arguments | {"ranked": instance.ranked}
        if isinstance(instance, BordaInstance)
        else arguments
    )


def to_document(instance: Instance) -> dict[str, Any]:
    """The instance as plain data, ready for JSON."""
    return {"format": FORMAT, "version": VERSION} | {
        key: value.tolist() if isinstance(value, np.ndarray) else value
        for key, value in arguments_of(instance).items()
    }


def from_document(document: Any) -> Instance:
    """The instance that `to_document` described."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'it is not an sbm instance: "format" must be "{FORMAT}"')
    if document.get("version") != VERSION:
        raise ValueError(
            f"its version is {document.get('version')!r}, and this release reads version {VERSION}"
        )
    if missing := [key for key in REQUIRED if key not in document]:
        raise ValueError(f"the key {missing[0]!r} is missing")
    if unknown := sorted(document.keys() - {"format", "version", *REQUIRED, *OPTIONAL}):
        raise ValueError(f"the key {unknown[0]!r} is unknown")
    kind = BordaInstance if "ranked" in document else Instance
    return kind(**{key: document[key] for key in REQUIRED + OPTIONAL if key in document})


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if repeated := [key for key, uses in Counter(key for key, _ in pairs).items() if uses > 1]:
        raise ValueError(f"the key {repeated[0]!r} is repeated")
    return dict(pairs)


def read_instance(text: str) -> Instance:
    """The instance in the text of a JSON file."""
    try:
        return from_document(json.loads(text, object_pairs_hook=_without_repeats))
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"it is not valid JSON: {error}") from None


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write a .json file that `load` reads back as an equal instance.

    Parameters:
        instance: What to write. A BordaInstance reads back as one.
        path: The file, ending in .json. It is replaced whole or not at all.

    Raises:
        ValueError: `instance` is not an Instance, the ending is wrong, or the file cannot be
            written.
        TooLargeError: The file would be too large for `load`.
    """
    require(instance, Instance)
    if Path(path).suffix.lower() != ".json":
        raise ValueError(f"cannot write {path}: an instance is saved as a .json file")
    fields = (
        f' "{key}": {json.dumps(value, ensure_ascii=False)}'
        for key, value in to_document(instance).items()
    )
    text = "{\n" + ",\n".join(fields) + "\n}\n"
    limits.check_size(f"the size of {path} in bytes", len(text.encode()), limits.MAX_FILE_BYTES)
    atomic.write_text(path, text)
