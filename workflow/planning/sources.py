"""What a job uses that Snakemake cannot see: imported code, packages, settings and users' files.

Each function gives a digest of each such source, under a name that says what it is.
"""

import ast
import hashlib
import platform
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

import sbm

Digests = dict[str, str]

WORKFLOW, LIBRARY = Path(__file__).parents[1], Path(sbm.__file__).parent
# These two only list what exists, so what they import is not followed.
LISTS = (WORKFLOW / "experiments/__init__.py", LIBRARY / "__init__.py")
# Only the jobs that use these parts of the library depend on them.
ON_DEMAND = (
    "__main__.py",
    "cli",
    "files",
    "measures/auditing",
    "plots.py",
    "released.py",
    "replication",
)

NUMERICAL = ("numpy", "numba", "llvmlite", "scipy", "ortools", "pydantic")
JUDGING = ("numpy", "scipy", "pandas", "jinja2", "pyyaml")
DRAWING = (*JUDGING, "matplotlib", "seaborn", "pillow", "fonttools")


def digest(content: object) -> str:
    """Of bytes, or of anything else as Python prints it."""
    encoded = content if isinstance(content, bytes) else repr(content).encode()
    return hashlib.sha256(encoded).hexdigest()[:16]


def _imported_names(file: Path, root: Path) -> Iterator[str]:
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        return  # the job that runs the file will say what is wrong with it
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = file.relative_to(root).parts[: -node.level] if node.level else ()
            for name in (
                ".".join(filter(None, [*package, node.module, a.name])) for a in node.names
            ):
                yield _home(name)
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "sbm":
            yield _home(f"sbm.{node.attr}")


def _home(name: str) -> str:
    """Where a name such as sbm.load is defined."""
    return getattr(vars(sbm).get(name.removeprefix("sbm.")), "__module__", name)


@cache
def _imported_files(file: Path, root: Path) -> list[Path]:
    """The library's files, and those under `root`, that a file imports."""
    names = [name.split(".") for name in _imported_names(file, root)]
    stems = {
        (LIBRARY.parent if name[0] == "sbm" else root).joinpath(*name[: k + 1])
        for name in names
        for k in range(len(name))
    }
    options = (path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py"))
    return [path for path in options if path.is_file()]


def _with_imports(first: Iterable[Path], root: Path) -> Digests:
    """These files and all that they import, however indirectly."""
    found, waiting = set(), list(first)
    while waiting:
        if (file := waiting.pop()) not in found and file not in LISTS:
            found.add(file)
            waiting += _imported_files(file, root)
    return dict(map(_of_file, sorted(found)))


def _beyond_library(digests: Digests) -> Digests:
    return {name: value for name, value in digests.items() if name not in library()}


@cache
def _of_file(file: Path) -> tuple[str, str]:
    home = WORKFLOW if file.is_relative_to(WORKFLOW) else LIBRARY
    if file.is_relative_to(home):
        name = file.relative_to(home.parent).as_posix()
    else:  # a user's files may share a name
        name = f"files/{digest(str(file))[:8]}/{file.name}"
    return name, digest(file.read_bytes())


def files(*paths: Path) -> Digests:
    """Those files that exist, and every file in those folders but an editor's hidden ones."""
    found = (file for path in paths for file in (path, *sorted(path.rglob("[!.]*"))))
    return dict(_of_file(f) for f in found if f.is_file() and f.parent.name != "__pycache__")


def stage(name: str, *modules: Path) -> Digests:
    """A stage's module, those of `modules` that exist, and what they import beyond `library`."""
    first = [WORKFLOW / f"stages/{name}.py", *filter(Path.exists, modules)]
    return _beyond_library(_with_imports(first, WORKFLOW.parent))


def plugin(file: Path) -> Digests:
    """A user's file, and the modules that it imports from beside it."""
    return _beyond_library(_with_imports([file.resolve()], file.resolve().parent))


@cache
def library() -> Digests:
    """All of the library that can change a number, and the packages that it runs on."""
    others = [LIBRARY / name for name in ON_DEMAND]
    core = [path for path in LIBRARY.rglob("*.py") if not any(map(path.is_relative_to, others))]
    return files(LISTS[1]) | _with_imports(core, WORKFLOW.parent) | packages(*NUMERICAL)


@cache
def packages(*names: str) -> Digests:
    return {f"packages/{name}": digest(version(name)) for name in names}


def python() -> Digests:
    return {"packages/python": digest(platform.python_version())}


def setting(key: str, value: object) -> Digests:
    return {f"config/{key}": digest(value)}
