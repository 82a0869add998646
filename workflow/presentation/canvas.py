"""A figure in the project's style: its panels, how they are laid out, and its files."""

import math
from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Patch

from sbm import atomic
from sbm.plots import UNSTAMPED, draw_uses, find_fonts
from workflow.framework.storage import Frame
from workflow.framework.sweeps import Row
from workflow.presentation import style
from workflow.presentation.legends import Key
from workflow.presentation.options import DEFAULT, FigureOptions
from workflow.presentation.panel import Panel

GANTT_SERVICES = 16
PIXELS_ACROSS, LEAST_DPI = 1080, 150
# Panels that take more rows than was asked are lowered, by a quarter at most, towards these inches.
LOWEST_SHARE, STACKED_PANEL, STACK = 0.75, 2.1, 8.5


class Canvas:
    """A figure. A series keeps one look across panels, and one legend below them names it."""

    def __init__(self, options: FigureOptions = DEFAULT) -> None:
        style.apply(options.font_size)
        self.options, self.key = options, Key()
        self.figure = Figure(dpi=max(LEAST_DPI, round(PIXELS_ACROSS / options.width)))
        self.points: list[Row] = []
        self.panels: list[Panel] = []
        self.grid(1)

    def grid(
        self, panels: int, columns: int = 2, height: float = 2.7, share_y: bool = False
    ) -> None:
        """`columns` and each panel's `height` are for the default width and type.

        With less room the panels stack. With `share_y` they have one vertical scale.
        """
        type_scale, wanted = self.options.font_size / DEFAULT.font_size, min(columns, panels)
        fitting = wanted * self.options.width / DEFAULT.width / type_scale
        self._columns = max(1, min(wanted, int(fitting + 0.25)))
        self._rows, self._share_y = math.ceil(panels / self._columns), share_y
        if self._columns < wanted:
            height = max(LOWEST_SHARE * height, min(height, STACKED_PANEL, STACK / self._rows))
        self._height = height * type_scale
        self.figure.set_size_inches(self.options.width, self._height * self._rows)

    def panel(
        self,
        title: str,
        x: str,
        y: str,
        xscale: str = "linear",
        yscale: str = "linear",
        *,
        own_legend: bool = False,
    ) -> Panel:
        """The grid's next panel. With `own_legend`, its series are named inside it."""
        leader = self.panels[0].ax if self._share_y and self.panels else None
        ax = self.figure.add_subplot(self._rows, self._columns, len(self.panels) + 1, sharey=leader)
        ax.set(xlabel=x or " ", ylabel=y or " ")  # seaborn would fill an empty label
        style.set_scale(ax, "x", xscale)
        style.set_scale(ax, "y", yscale)
        self.panels.append(Panel(ax, Key() if own_legend else self.key, self.points, title, x, y))
        return self.panels[-1]

    def gantt(self, rows: Frame) -> None:
        """One chart for each `panel` in rows from `measuring.uses`."""
        tallest = min(rows.groupby("panel").service.nunique().max(), GANTT_SERVICES)
        charts = rows.panel.nunique()
        self.grid(charts, columns=1, height=0.6 + 0.17 * tallest + 0.4 / charts)
        # Agent 2 comes before agent 10.
        everyone = sorted(
            set(rows[rows.step >= 0].agent),
            key=lambda name: name.zfill(9) if name.isdigit() else name,
        )
        for title, own in rows.groupby("panel", sort=False):
            services = own[own.step < 0].service.tolist()[:GANTT_SERVICES]
            uses = own[(own.step >= 0) & own.service.isin(services)]
            ax = self.panel(title, "", "").ax
            draw_uses(ax, uses, services, everyone, own.steps.max())
            if legend := ax.get_legend():  # the same in every panel, so one below serves them all
                for agent, patch in zip(everyone, legend.get_patches(), strict=True):
                    name = f"agent {agent}" if agent.isdigit() else agent
                    self.key.handles[name] = Patch(facecolor=patch.get_facecolor())
                legend.remove()
            self.points += uses[["panel", "step", "agent", "service", "free_at"]].to_dict("records")

    def _write_labels(self) -> None:
        """Wrap each label to its room. One that a neighbour repeats is written once."""
        across = style.letters_in(self.options.width / self._columns) - 3
        xs, ys = zip(*((p.ax.get_xlabel(), p.ax.get_ylabel()) for p in self.panels), strict=True)
        for k, panel in enumerate(self.panels):
            is_inner, below = k % self._columns > 0, xs[k + self._columns :][:1]
            x = "" if below == (xs[k],) else style.typeset(xs[k], across)
            y = "" if is_inner and ys[k - 1] == ys[k] else ys[k]
            panel.ax.set_title(
                style.typeset(panel.labels["panel"], across), wrap=self._columns == 1
            )
            panel.ax.set_xlabel(x, wrap=self._columns == 1)
            panel.ax.set_ylabel(style.typeset(y, style.letters_in(self._height)))
            panel.ax.tick_params(labelleft=not (self._share_y and is_inner))
            if panel.key is not self.key and panel.key.handles:
                panel.key.legend(
                    panel.ax, across, fontsize="small", edgecolor="none"
                ).set_in_layout(False)

    def _add_legend(self) -> None:
        """Name every series that no title names, and make the figure taller to hold the names."""
        for panel in self.panels:
            self.key.handles.pop(panel.labels["panel"], None)
        if self.key.handles:
            letters = style.letters_in(self.options.width)
            place = {"loc": "outside lower center", "ncols": self.key.columns_within(letters)}
            legend = self.key.legend(self.figure, letters, frameon=False, **place)
            self._find_fonts()
            inches = legend.get_window_extent().height / self.figure.dpi
            self.figure.set_figheight(self.figure.get_figheight() + round(inches, 1))

    def _find_fonts(self) -> None:
        """Some names are set only as the figure is drawn, but all are among its points."""
        names = {cell for row in self.points for cell in row.values() if isinstance(cell, str)}
        find_fonts(self.figure, names)

    def save(self, stem: Path) -> None:
        """Write a file in each format. Equal figures are equal bytes."""
        FigureCanvasAgg(self.figure)  # only now, since with one seaborn draws it for each heat map
        self._write_labels()
        self._add_legend()
        self._find_fonts()
        # Placed once. With an engine of its own, the figure would be placed again for each file.
        ConstrainedLayoutEngine().execute(self.figure)
        for ending in self.options.formats:
            with atomic.replacing(stem.with_suffix(f".{ending}")) as scratch:
                self.figure.savefig(scratch, format=ending, metadata=UNSTAMPED[ending])
