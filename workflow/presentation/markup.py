"""The same blocks as Markdown or as HTML. All text is escaped here, and nowhere else."""

import base64
import html
import re
from pathlib import Path

from workflow.experiment import Row

CSS = """
body { font: 16px/1.55 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.6rem; border-bottom: 1px solid #ccc; }
a { color: #005a8c; }
figure { margin: 1.2rem 0; }
img { display: block; width: 100%; max-width: 54rem; margin: auto; }
figcaption, .caption { color: #555; font-size: 0.9rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.88rem; margin: 0.6rem 0; }
th, td { text-align: left; vertical-align: top; padding: 0.3rem 0.7rem;
         border-bottom: 1px solid #ddd; }
th { border-bottom: 2px solid #888; }
pre { background: #f5f5f5; padding: 0.8rem; overflow-x: auto; font-size: 0.82rem; }
.reproduced { background: #d9f0e8; } .corrected { background: #fbeccc; }
.counterexample { background: #f7dfcc; font-weight: 600; }
.inconclusive, .untestable { background: #e8e8e8; }
"""


def page(body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Sequential Blocked Matching: a replication</title><style>{CSS}</style></head>\n"
        f"<body>{body}</body></html>\n"
    )


class Markdown:
    """Links are relative to the folder of figures."""

    def text(self, value: object) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", str(value)).replace("\n", " ")

    def heading(self, title: str, anchor: str = "") -> str:
        return (f'<a id="{anchor}"></a>\n\n' if anchor else "") + f"## {self.text(title)}"

    def paragraph(self, text: str, lead: str = "") -> str:
        return (f"**{lead}** " if lead else "") + self.text(text)

    def files(self, names: list[str]) -> str:
        return " · ".join(f"[{self.text(name)}]({name})" for name in names)

    def figure(self, path: Path, caption: str) -> str:
        links = self.files([f"figures/{path.stem}.{ending}" for ending in ("pdf", "csv")])
        return f"![{self.text(path.stem)}](figures/{path.name})\n\n{self.text(caption)} {links}"

    def table(self, rows: list[Row], caption: str = "") -> str:
        def cell(column: str, value: object) -> str:
            return f"[{self.text(value)}](#{value})" if column == "claim" else self.text(value)

        lines = [
            map(self.text, rows[0]),
            ["---"] * len(rows[0]),
            *(map(cell, row, row.values()) for row in rows),
        ]
        table = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
        return f"{self.text(caption)}\n\n{table}".lstrip()


class Html(Markdown):
    """Pictures are embedded, so that the page stands alone."""

    def text(self, value: object) -> str:
        return html.escape(str(value))

    def heading(self, title: str, anchor: str = "") -> str:
        return (
            f'<h2 id="{anchor}">{self.text(title)}</h2>'
            if anchor
            else f"<h2>{self.text(title)}</h2>"
        )

    def paragraph(self, text: str, lead: str = "") -> str:
        return f"<p>{f'<b>{lead}</b> ' if lead else ''}{self.text(text)}</p>"

    def files(self, names: list[str]) -> str:
        return f'<p class="caption">{self.text(" · ".join(names))}</p>'

    def figure(self, path: Path, caption: str) -> str:
        source = "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()
        picture = f'<img src="{source}" alt="{self.text(caption)}">'
        return f"<figure>{picture}<figcaption>{self.text(caption)}</figcaption></figure>"

    def table(self, rows: list[Row], caption: str = "") -> str:
        def cell(column: str, value: object) -> str:
            text = self.text(value)
            if column == "claim":
                return f'<td><a href="#{text}">{text}</a></td>'
            return f'<td class="{text}">{text}</td>' if column == "verdict" else f"<td>{text}</td>"

        header = "".join(f"<th>{self.text(column)}</th>" for column in rows[0])
        body = "".join(f"<tr>{''.join(map(cell, row, row.values()))}</tr>" for row in rows)
        table = f'<div class="scroll"><table><tr>{header}</tr>{body}</table></div>'
        return f'<p class="caption">{self.text(caption)}</p>{table}' if caption else table
