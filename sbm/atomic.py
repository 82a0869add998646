"""Write a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile

UNFINISHED: set[Path] = set()  # the scratch files in use, for a process that must end at once


def writable(path: str | os.PathLike[str]) -> Path:
    """The file behind `path` and any link, once it is sure that one could be written there."""
    target = Path(path).resolve()
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {Path(path).parent}")
    if target.exists() and not target.is_file():
        kind = "a folder" if target.is_dir() else "not a plain file"
        raise ValueError(f"cannot write {path}: it is {kind}")
    try:
        NamedTemporaryFile(dir=target.parent, prefix=f".{target.name}.", suffix=".part").close()
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None
    return target


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once the block ends without error."""
    target = writable(path)
    scratch = target.with_name(f".{target.name}.{os.getpid()}.part")
    UNFINISHED.add(scratch)
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        if error.filename not in (None, str(scratch)):  # it concerns another file
            raise
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        scratch.unlink(missing_ok=True)
        UNFINISHED.discard(scratch)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Replace the file with this text, as UTF-8."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
