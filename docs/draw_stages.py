"""Draw docs/stages.svg, the README's picture of the pipeline, from Snakemake's graph of rules."""

import re
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
# These only prepare or speed up a run.
LEFT_OUT = {"all", "library", "warm_up", "record_origins", "judge_quoted_claims"}
COLUMN, ROW, WIDTH, HEIGHT = 132, 44, 112, 28
Edges = frozenset[tuple[str, str]]


def rule_graph() -> Edges:
    """Which rule feeds which. Those that each experiment has, such as `check_*`, count as one."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "snakemake", "--rulegraph", "--directory", scratch]
        graph = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    names = {
        number: re.sub(r"^(check|render)_.*", r"\1_*", name)
        for number, name in re.findall(r'(\d+)\[label = "(\w+)"', graph)
    }
    edges = ((names[first], names[then]) for first, then in re.findall(r"(\d+) -> (\d+)", graph))
    return frozenset(edge for edge in edges if not LEFT_OUT.intersection(edge))


@cache
def earlier(rule: str, edges: Edges) -> set[str]:
    """Every rule that feeds this one, however indirectly."""
    feeding = {first for first, then in edges if then == rule}
    return feeding.union(*(earlier(each, edges) for each in feeding))


def places(edges: Edges) -> dict[str, tuple[int, int]]:
    """Each rule's corner: one column after its last input, and the longest chain on top."""
    rules = sorted({rule for edge in edges for rule in edge})
    column: dict[str, int] = {}
    for rule in sorted(rules, key=lambda rule: len(earlier(rule, edges))):
        column[rule] = 1 + max((column[each] for each in earlier(rule, edges)), default=-1)
    for rule in sorted(rules, key=lambda rule: -column[rule]):  # close up to what it feeds
        fed = [column[then] for first, then in edges if first == rule]
        column[rule] = min(fed, default=column[rule] + 1) - 1
    found: dict[str, tuple[int, int]] = {}
    for rule in sorted(rules, key=lambda rule: -len(earlier(rule, edges))):
        above = sum(column[other] == column[rule] for other in found)
        found[rule] = 2 + COLUMN * column[rule], 2 + ROW * above
    return found


def picture(edges: Edges) -> str:
    """An arrow that others imply is left out."""
    corner, shapes = places(edges), []
    for first, then in sorted(edges):
        if not any(first in earlier(other, edges) for other in earlier(then, edges)):
            (x, y), (to_x, to_y) = corner[first], corner[then]
            shapes.append(
                f'<path d="M{x + WIDTH} {y + HEIGHT // 2}L{to_x} {to_y + HEIGHT // 2}"'
                ' stroke="#777" marker-end="url(#head)"/>'
            )
    for rule, (x, y) in corner.items():
        shapes.append(
            f'<rect x="{x}" y="{y}" width="{WIDTH}" height="{HEIGHT}" rx="6" fill="#e8f0f8"'
            f' stroke="#777"/><text x="{x + WIDTH // 2}" y="{y + 18}">{rule}</text>'
        )
    right, bottom = map(max, zip(*corner.values(), strict=True))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {right + WIDTH + 2}'
            f' {bottom + HEIGHT + 2}" font-family="sans-serif" font-size="12"'
            ' text-anchor="middle">',
            '<marker id="head" markerWidth="7" markerHeight="6" refX="7" refY="3" orient="auto">'
            '<path d="M0 0L7 3L0 6z" fill="#777"/></marker>',
            *shapes,
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    (ROOT / "docs/stages.svg").write_text(picture(rule_graph()), encoding="utf-8")
