"""Pool equal evidence only once. It is most of the cost of building a report or an article."""

import hashlib
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch
from weakref import WeakKeyDictionary

from workflow.judging import pool

_digests = WeakKeyDictionary()


def _digest(data):
    if data not in _digests:
        _digests[data] = frozenset(
            (name, hashlib.sha256(Path(path).read_bytes()).digest())
            for name, path in data.paths.items()
        )
    return _digests[data]


def _remembering(function):
    answers = {}

    def recall(data, *arguments, **options):
        key = _digest(data), arguments, frozenset(options.items())
        if key not in answers:
            answers[key] = function(data, *arguments, **options)
        return answers[key]

    return recall


_REMEMBERING = {name: _remembering(getattr(pool, name)) for name in ("rows", "worst")}


@contextmanager
def pooled_once():
    """Evidence is told apart by its files, so this is not for tables changed in memory."""
    with patch.multiple(pool, **_REMEMBERING):
        yield
