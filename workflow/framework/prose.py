"""An experiment's text.md: `# id` opens a claim or a section, and `## name` one of its passages.

A passage is a Jinja2 template of plain text, whose lines are joined. A blank line ends a paragraph.
"""

import re
from collections.abc import Mapping
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from workflow.framework import rounding


def _split(text: str, marks: str) -> dict[str, str]:
    _, *pieces = re.split(rf"^{marks} (.+)$", text, flags=re.M)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


class Prose:
    """Passages see `names`, their own facts, and the filters `f`, `up`, `down` and `power`."""

    def __init__(self, path: Path, names: Mapping[str, object]) -> None:
        parts = _split(path.read_text(encoding="utf-8"), "#")
        self.path, self.passages = path, {part: _split(text, "##") for part, text in parts.items()}
        self._environment = Environment(undefined=StrictUndefined)
        self._environment.filters |= {
            "f": format,
            "up": rounding.up,
            "down": rounding.down,
            "power": rounding.power,
        }
        self._environment.globals.update(names)

    def has(self, part: str, passage: str) -> bool:
        return passage in self.passages.get(part, {})

    def paragraphs(self, part: str, passage: str, /, **facts: object) -> list[str]:
        if not self.has(part, passage):
            raise ValueError(f"{self.path} needs '## {passage}' under '# {part}'")
        source = re.sub(r"(?<!\n)\n(?!\n)", " ", self.passages[part][passage].strip())
        written = self._environment.from_string(source).render(facts)
        return list(filter(None, map(str.strip, written.split("\n\n"))))

    def text(self, part: str, passage: str, /, **facts: object) -> str:
        return " ".join(self.paragraphs(part, passage, **facts))
