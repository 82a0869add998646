"""One pair of axes. Seaborn draws each series from the rows that go into the figure's CSV."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.lines import Line2D

from workflow.framework.sweeps import Row
from workflow.presentation import labels, style
from workflow.presentation.legends import Key

Values = Iterable[float]
MOST_MARKS = 20  # a line of more points than this has none marked


class Panel:
    def __init__(self, ax: Axes, key: Key, points: list[Row], title: str, x: str, y: str) -> None:
        self.ax, self.key, self._points = ax, key, points
        self.labels = {"panel": title, "x_axis": x, "y_axis": y}
        self._lines: list[pd.DataFrame] = []

    def _record(self, series: str | Sequence[str], kind: str, **columns: Any) -> pd.DataFrame:
        """Add rows to the figure's CSV, and return them."""
        cells = {name: list(values) for name, values in columns.items()}
        rows = pd.DataFrame(self.labels | {"series": series, "kind": kind} | cells)
        self._points += rows.to_dict("records")
        return rows

    def _drawable(self, rows: pd.DataFrame, colour: str) -> pd.DataFrame:
        """The rows that have a place on these axes. An infinite one is marked at the top edge."""
        for x in rows.x[rows.y == np.inf]:
            top = self.ax.get_xaxis_transform()
            self.ax.text(x, 1, "∞", color=colour, ha="center", va="top", transform=top)
        scales = self.ax.get_xscale(), self.ax.get_yscale()
        spots = rows[["x", "y"]].to_numpy(float)
        return rows[(np.isfinite(spots) & ((spots > 0) | (np.array(scales) != "log"))).all(axis=1)]

    def _lines_under(self, rows: pd.DataFrame) -> int:
        """How many earlier lines run through most of these points."""
        shared = [rows.merge(line, on="x", suffixes=("", "_under")) for line in self._lines]
        self._lines.append(rows)
        covered = (np.isclose(both.y, both.y_under, rtol=0.02).sum() for both in shared)
        return sum(count > len(rows) / 2 for count in covered)

    def line(
        self,
        series: str,
        x: Values,
        y: Values,
        band: tuple[Values, Values] | None = None,
    ) -> None:
        """Measured points joined up, with their band. One that covers another is dashed."""
        colour, marker = self.key.look(series)
        ends = dict(zip(("low", "high"), band or (), strict=False))
        rows = self._drawable(self._record(series, "measured", x=x, y=y, **ends), colour)
        look: dict[str, Any] = {"color": colour, "mec": "white", "mew": 0.35}
        look["marker"] = marker if len(rows) <= MOST_MARKS else ""
        self.key.handles.setdefault(series, Line2D([], [], **look))
        if under := self._lines_under(rows):
            look |= {"dashes": (2, 2 * under), "markevery": (under % 2, 2)}
        sns.lineplot(rows, x="x", y="y", estimator=None, ax=self.ax, **look)
        if band:
            # Its edge is drawn too, so that a narrow band still shows beside its line.
            rows = rows.sort_values("x")
            self.ax.fill_between(rows.x, rows.low, rows.high, color=colour, alpha=0.3, lw=0.8)

    def estimates(self, series: str, x: Values, y: pd.Series, margin: pd.Series) -> None:
        """A line whose band reaches `margin` to each side."""
        self.line(series, x, y, (y - margin, y + margin))

    def distortions(self, series: str, x: Values, y: Values, rows: pd.DataFrame) -> None:
        """A line whose band is the bracket of each row's distortion."""
        self.line(series, x, y, (rows.distortion_lower, rows.distortion_upper))

    def points(
        self,
        series: str,
        x: Values,
        y: Values,
        size: float = 16,
        errors: tuple[Values, Values] | None = None,
    ) -> None:
        """Measured points, with the half-widths of their error bars along x and y."""
        colour, marker = self.key.look(series)
        widths = dict(zip(("x_error", "y_error"), errors or (), strict=False))
        rows = self._drawable(self._record(series, "measured", x=x, y=y, **widths), colour)
        look: dict[str, Any] = {"color": colour, "marker": marker}
        self.key.handles.setdefault(series, Line2D([], [], ls="", **look))
        alpha = 0.6 if len(rows) > MOST_MARKS else 0.9
        sns.scatterplot(rows, x="x", y="y", s=size, alpha=alpha, zorder=2.5, ax=self.ax, **look)
        if errors:
            self.ax.errorbar(
                rows.x, rows.y, rows.y_error, rows.x_error, fmt="none", c=colour, lw=0.8
            )

    def guide(self, series: str, x: Values, y: Values) -> None:
        """A formula rather than a measurement."""
        rows = self._record(series, "guide", x=x, y=y)
        (self.key.handles[series],) = self.ax.plot(rows.x, rows.y, **self.key.guide_look(series))

    def level(self, series: str, y: float) -> None:
        self._record(series, "guide", y=[y])
        self.key.handles[series] = self.ax.axhline(y, **self.key.guide_look(series))

    def moment(self, series: str, x: float) -> None:
        self._record(series, "guide", x=[x])
        self.key.handles[series] = self.ax.axvline(x, **self.key.guide_look(series))

    def span(self, series: str, start: float, end: float, like: str = "") -> None:
        """A shaded range of x, in the colour of the series `like` if one is named."""
        self._record(series, "span", x=[start, end])
        colour, _ = self.key.look(like or series)
        self.key.handles[series] = self.ax.axvspan(start, end, color=colour, alpha=0.15, lw=0)

    def shade_below(self, meaning: str, x: Values, y: Values) -> None:
        """Grey out what lies under a guide. Call it last, since it fixes the vertical range."""
        bottom, _ = self.ax.set_ylim(self.ax.get_ylim())
        area = self.ax.fill_between(list(x), bottom, list(y), color=".5", alpha=0.15, lw=0)
        self.key.handles[meaning] = area

    def name_places(self, axis: str, names: Iterable[object]) -> None:
        """Name the places 0, 1, 2, ... along "x", or down "y", and rule lines between them."""
        ticks = getattr(self.ax, f"{axis}axis")
        letters = style.letters_in(self.ax.figure.bbox.width / self.ax.figure.dpi / 1.9)
        texts = [style.typeset(name, letters) for name in names]
        ticks.set_ticks(range(len(texts)), texts)
        ticks.set_ticks(np.arange(1, len(texts)) - 0.5, minor=True)
        ticks.grid(False)
        ticks.grid(True, "minor")
        self.ax.set(**{f"{axis}lim": (-0.5, len(texts) - 0.5)[:: 1 if axis == "x" else -1]})

    def bars(
        self,
        names: Sequence[str],
        values: Values,
        low: Values,
        high: Values,
        notes: Iterable[str] = (),
        **more_columns: Iterable[Any],
    ) -> None:
        """A bar for each name, with a note at its end. An infinite one runs off the panel."""
        rows = self._record(list(names), "measured", x=values, low=low, high=high, **more_columns)
        is_endless = np.isinf(rows.x)
        edge = (1.45 if (notes := list(notes)) else 1.03) * (
            max(rows.high[~is_endless], default=0) or 1
        )
        sns.barplot(x=rows.x.clip(upper=edge), y=rows.index, orient="y", errorbar=None,
                    color=style.SERIES_COLOURS[5], ax=self.ax)  # fmt: skip
        self.ax.hlines(rows.index, rows.low, rows.high, color=".15", lw=1)
        for place, note in enumerate(notes or [""] * len(rows)):
            end, text, side = rows.high[place], f" {style.typeset(note)}", "left"
            if is_endless[place]:
                self.ax.patches[place].set(facecolor="#f3c4a5")
                end, text, side = edge, f"{style.typeset(note or 'unbounded')} → ", "right"
            self.ax.text(end, place, text, ha=side, va="center", size="small", in_layout=False)
        self.name_places("y", names)
        self.ax.set_xlim(0, edge)

    def heat(self, table: pd.DataFrame, largest: float) -> None:
        """A pivot table of ratios of 1 or more, with its numbers written in."""
        cells = table.stack()
        y, x = zip(*cells.index, strict=True)
        self._record("", "measured", x=x, y=y, value=cells)
        sns.heatmap(
            table.clip(upper=largest), cmap="cividis_r", norm=LogNorm(1, largest), cbar=False,
            annot=table.map(lambda value: labels.bracket(value, value, int(value < 9.95))), fmt="",
            annot_kws={"size": "small", "in_layout": False}, ax=self.ax,
            xticklabels=False, yticklabels=False,
        )  # fmt: skip
        # seaborn would measure each tick's label on a picture of its own, which fills the memory.
        for axis, names in ((self.ax.xaxis, table.columns), (self.ax.yaxis, table.index)):
            axis.set_ticks(np.arange(len(names)) + 0.5, list(map(style.typeset, names)))
        self.ax.set(xlabel=self.labels["x_axis"], ylabel=self.labels["y_axis"])
        self.ax.invert_yaxis()
