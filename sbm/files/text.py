"""The one place where bytes become text."""

import codecs
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from sbm.model import limits
from sbm.model.phrases import listed

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
FORMULA = re.compile(r"[=+@\t\r]|-(?![0-9.]+(e[-+]?[0-9]+)?$)")
RESAVE = "if it is a spreadsheet, save it as xlsx or CSV"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))


class Notice(UserWarning):
    """Something to know before using a result: how a file was read, or what a regret covers."""


def notify(path: Path, message: str) -> None:
    """Give a Notice about a file."""
    warnings.warn(f"{path.name}: {message}", Notice, stacklevel=2)


def quoted(names: Sequence[object], most: int = 6) -> str:
    """For a message: the first few names in quotes, and how many more."""
    return listed(list(map(repr, names)), most)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Check the file's size, and put its name on any error met while reading it."""
    try:
        if not path.is_file():
            raise ValueError("it is a folder" if path.is_dir() else "there is no such file")
        limits.check_size("its size in bytes", path.stat().st_size, limits.MAX_FILE_BYTES)
        yield
    except (OSError, ValueError) as error:
        kind = limits.TooLargeError if isinstance(error, limits.TooLargeError) else ValueError
        raise kind(f"{path}: {getattr(error, 'strerror', None) or error}") from None


def _encoding(data: bytes, path: Path, fallback: str | None) -> str:
    marked = (encoding for mark, encoding in _MARKS.items() if data.startswith(mark))
    if stated := next(marked, fallback):
        return stated
    head = data[:1000]
    if head.count(0) > len(head) / 4:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        notify(path, "not UTF-8, so read as Windows-1252; if names look wrong, give `encoding`")
        return "cp1252"
    return "utf-8"


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text, with \\n line ends and no Markdown fence. A byte-order mark outranks `encoding`."""
    data = path.read_bytes()
    chosen = _encoding(data, path, encoding)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise ValueError(f"there is no encoding called {chosen!r}") from None
    except UnicodeError as error:
        raise ValueError(f"it is not {chosen} text ({error}); give `encoding`; {RESAVE}") from None
    del data  # the file may be large, and each step below copies it
    if "\0" in text:
        raise ValueError(f"it is not a text file; {RESAVE}")
    if not text or text.isspace():
        raise ValueError("the file is empty")
    for ending in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(ending, "\n")
    text = text.removeprefix("\ufeff")
    return re.sub(r"\A```\w*|```\s*\Z", "", text) if text.startswith("```") else text


def lines_of(text: str) -> Iterator[str]:
    """Each line with its end, without a copy of the whole."""
    return (match[0] for match in re.finditer(r".*\n|.+", text))


def clean(cell: str) -> str:
    """Text without stray spaces or invisible marks, and with accents in one form."""
    return " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())


def spreadsheet_safe(value: object) -> object:
    """Text that a spreadsheet would run as a formula gains a leading apostrophe."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
