"""A table as LaTeX that needs only booktabs, with long cells wrapped to fit a 7-inch page."""

import numpy as np

from workflow.framework.storage import NAME_COLUMNS
from workflow.framework.sweeps import Row
from workflow.presentation import labels
from workflow.presentation.tex_text import pieces

PAGE, GAP = 58, 0.8  # in ems of 8-point type: 7 inches, and the space between two columns
_EMS = {" .,:;'il": 0.3, "()[]-fjrt²": 0.39, "\N{COMBINING TILDE}": 0, "mw%=+−±×≤≥√∞": 0.84}
_FRAME = r"""%% Needs booktabs. With graphicx, it also shrinks to fit a narrower line.
{\footnotesize\setlength{\tabcolsep}{%gem}\providecommand{\resizebox}[3]{#3}%%
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{@{}%s@{}}
\toprule
%s
\midrule
%s
\bottomrule
\end{tabular}}}
"""


def _ems(text: str) -> float:
    """About how wide LaTeX sets it."""
    known = {letter: ems for letters, ems in _EMS.items() for letter in letters}
    return sum(known.get(letter, 0.77 if letter.isupper() else 0.53) for letter in text)


class Cell:
    def __init__(self, value: object, column: str = "") -> None:
        is_name = isinstance(value, labels.Name) or column in NAME_COLUMNS
        parts = list(pieces(labels.shown(str(value)), is_name))
        widths = [_ems(plain) for plain, _ in parts]
        self.latex = "".join(latex for _, latex in parts)
        self.width = sum(widths)
        self.least = min(self.width, max(widths, default=0) + 0.5)  # a comma may follow a formula

    def within(self, width: float, edge: str) -> str:
        """Wrapped if it is wider. Its top ("t") or bottom ("b") line is level with the row."""
        if self.width <= width:
            return self.latex
        return rf"\parbox[{edge}]{{{width:.1f}em}}{{\raggedright\strut {self.latex}\strut}}"


def _column_widths(cells: list[list[Cell]]) -> list[float]:
    """The widest that fit the page. The headings are wrapped first, and then the longest cells."""
    natural = np.array([[cell.width for cell in row] for row in cells])
    least = np.array([[cell.least for cell in row] for row in cells]).max(axis=0)
    for limit in np.arange(PAGE, 0, -0.5):
        wanted = np.maximum(natural[0].clip(max=limit / 2), natural[1:].max(axis=0).clip(max=limit))
        widths = np.maximum(wanted, least)
        if sum(widths + GAP) <= PAGE:
            break
    return list(widths)


def tabular(rows: list[Row]) -> str:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    cells = [list(map(Cell, columns))]
    cells += [[Cell(row.get(column, ""), column) for column in columns] for row in rows]
    widths = _column_widths(cells)
    header, *body = (
        " & ".join(
            cell.within(width, "t" if place else "b")
            for cell, width in zip(row, widths, strict=True)
        )
        + r" \\"
        for place, row in enumerate(cells)
    )
    return _FRAME % (GAP / 2, "l" * len(columns), header, "\n".join(body))
