"""Write api.md, beside this file, from the signatures and docstrings of all that sbm exports."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import sbm

PAGE = Path(__file__).with_name("api.md")
OPENING = """# The API

`make api` writes this page from the docstrings. [The library](library.md) has examples.
A `seed` of None means 0."""
# The parts of the page, by the module of sbm that defines a name.
PARTS = {
    "model": "The model",
    "files": "Files",
    "mechanisms": "Mechanisms",
    "solvers": "The optimum",
    "measures": "Measures and the audit",
    "online": "Online learning",
    "plots": "Plots",
    "families": "Families",
}
LABELS = ("Parameters:", "Returns:", "Raises:")
WIDTH = 80


def exported() -> dict[str, Any]:
    """Each public class and function, by its path from `sbm`."""
    found = {name: getattr(sbm, name) for name in sbm.__all__ if name != "families"}
    return found | {f"families.{n}": getattr(sbm.families, n) for n in sbm.families.__all__}


def docstring(thing: Any, name: str) -> str:
    """Its own docstring. Dataclasses and named tuples make one up, which does not count."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if not text or text.startswith(f"{name}("):
        raise ValueError(f"{name} is public, so it needs a docstring")
    return text


def escaped(text: str) -> str:
    """One line of Markdown, in which only code spans are markup."""
    pieces = re.split("(`[^`]*`)", " ".join(text.split()))
    pieces[::2] = [re.sub(r"[\\*<\[$~]|\b_|_\b", r"\\\g<0>", piece) for piece in pieces[::2]]
    return "".join(pieces)


def prose(text: str) -> list[str]:
    """A docstring's paragraphs. Entries indented under a bare `Label:` become a list."""
    paragraphs = []
    for block in re.split(rf"\n\n|\n(?={'|'.join(LABELS)})", text):
        label = next((label for label in LABELS if block.startswith(label)), "")
        body = block.removeprefix(label)
        entries = re.findall(r"^(\w+(?:, \w+)*): (.*(?:\n .*)*)", textwrap.dedent(body), re.M)
        if label and body.startswith("\n") and entries:
            items = [f"- `{key.replace(', ', '`, `')}`: {escaped(said)}" for key, said in entries]
            paragraphs += [f"**{label}**", "\n".join(items)]
        else:
            paragraphs.append(f"**{label}** {escaped(body)}" if label else escaped(body))
    return paragraphs


def type_name(annotation: Any) -> str:
    """A type without its modules, and an array without its shape and dtype."""
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    text = re.sub(r"ndarray\[.*?dtype\[[\w.]+(\[[\w.]+\])?\]\]", "ndarray", text)
    return re.sub(r"\w+\.(?=\w)", "", text)


def call(name: str, function: Any) -> str:
    """How to call it. The parameters' types are long unions, which the docstrings put in words."""
    signature = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    listed = inspect.Signature([p for p in parameters if p.name != "self"])
    text = name + re.sub("<function .*? at 0x[0-9a-fA-F]+>", "...", str(listed))
    if inspect.isclass(function) or signature.return_annotation is None:
        return text
    return f"{text} -> {type_name(signature.return_annotation)}"


def code_block(text: str) -> str:
    """A call, with any further lines under its first parameter."""
    opening, arrow, result = text.partition(" -> ")
    lines = textwrap.fill(opening, WIDTH, subsequent_indent=" " * (text.index("(") + 1))
    return f"```python\n{lines}{arrow}{result}\n```"


def members(cls: type) -> Iterator[str]:
    """A list item for each public property and method that the class itself defines."""
    for name in (name for name in vars(cls) if not name.startswith("_")):
        member = getattr(cls, name)
        if isinstance(member, property | cached_property):
            shown = name
        elif inspect.isroutine(member):
            shown = call(name, member)
        else:
            continue
        yield f"- `{shown}`: " + "\n\n  ".join(prose(docstring(member, f"{cls.__name__}.{name}")))


def has_own_constructor(cls: type) -> bool:
    """Whether its `__init__` is written out. A generated one only repeats the fields."""
    written = getattr(vars(cls).get("__init__"), "__code__", None)
    return written is not None and written.co_filename == inspect.getfile(cls)


def heading(name: str, thing: Any) -> str:
    """The word `class` keeps the anchors of `Audit` and `audit` apart."""
    return f"class {name}" if inspect.isclass(thing) else name


def entry(name: str, thing: Any) -> Iterator[str]:
    """The paragraphs about one class or function."""
    yield f"### `{heading(name, thing)}`"
    if not inspect.isclass(thing) or has_own_constructor(thing):
        yield code_block(call(f"sbm.{name}", thing))
    yield from prose(docstring(thing, name))
    if inspect.isclass(thing):
        if (base := thing.__bases__[0]) not in (object, tuple):
            yield f"**Extends:** `{base.__name__}`."
        fields = inspect.get_annotations(thing).items()
        if shown := [f"`{key}: {type_name(kind)}`" for key, kind in fields if key[0] != "_"]:
            yield f"**Fields:** {', '.join(shown)}."
        if items := list(members(thing)):
            yield "**Properties and methods:**"
            yield "\n".join(items)


def page() -> str:
    """The whole of api.md."""
    parts: dict[str, dict[str, Any]] = {module: {} for module in PARTS}
    for name, thing in sorted(exported().items()):
        parts[thing.__module__.split(".")[1]][name] = thing
    index, body = ["| Part | Names |", "|---|---|"], []
    for module, things in parts.items():
        links = []
        body.append(f"## {PARTS[module]}")
        if module == "families":
            body += prose(docstring(sbm.families, module))
        for name, thing in things.items():
            anchor = heading(name, thing).lower().replace(" ", "-").replace(".", "")
            links.append(f"[`{name.rpartition('.')[2]}`](#{anchor})")
            body += entry(name, thing)
        index.append(f"| {PARTS[module]} | {', '.join(links)} |")
    return "\n\n".join([OPENING, "\n".join(index), *body]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
