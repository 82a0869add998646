"""The Gantt chart of a schedule."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sbm.files.text import Notice
from sbm.model import require, validation
from sbm.model.schedule import Schedule

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# Okabe and Ito's colour-blind-safe set.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#F0E442")
MAX_ROWS = 100
# Publishers refuse Type 3 fonts, matplotlib's default. LaTeX would read names as commands.
# Without a salt, an SVG's identifiers are random.
PORTABLE: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "text.usetex": False,
    "svg.hashsalt": "sbm",
}
# For each format, the metadata that leaves out the date and the version.
UNSTAMPED = {
    "png": {"Software": None},
    "pdf": dict.fromkeys(["CreationDate", "Creator", "Producer"]),
    "svg": dict.fromkeys(["Date", "Creator"]),
}


def find_fonts(drawing: "Artist", names: Iterable[str]) -> None:
    """Let installed fonts draw what the usual ones cannot of `names`, or else give a Notice."""
    from matplotlib import font_manager as fonts
    from matplotlib import rcParams
    from matplotlib.text import Text

    def lacking(family: str, letters: Iterable[str]) -> set[str]:
        font = fonts.get_font(fonts.findfont(fonts.FontProperties(family=[family])))
        return {letter for letter in letters if not font.get_char_index(ord(letter))}

    families, letters = list(rcParams["font.family"]), set(filter(str.isprintable, "".join(names)))
    if not (missing := letters.intersection(*(lacking(family, letters) for family in families))):
        return
    # matplotlib's list is as old as its cache, and a font may have been installed since.
    for file in set(fonts.findSystemFonts()) - {font.fname for font in fonts.fontManager.ttflist}:
        with suppress(OSError, RuntimeError):
            fonts.fontManager.addfont(file)
    upright = {f.name for f in fonts.fontManager.ttflist if (f.style, f.weight) == ("normal", 400)}
    for family in sorted(upright, key=lambda name: ("Sans" not in name, name)):
        # A font of last resort has a box for every character.
        if missing and "Resort" not in family and (left := lacking(family, missing)) != missing:
            families, missing = [*families, family], left
    for text in drawing.findobj(Text):
        text.set_fontfamily(families)
    if missing:
        shown = " ".join(sorted(missing)[:5])
        advice = "Install one that does, such as Noto Sans CJK for Chinese or Japanese"
        warnings.warn(f"no installed font has {shown}, so boxes are drawn. {advice}.", Notice, 3)


def draw_uses(
    ax: "Axes", uses: "pd.DataFrame", services: Sequence[str], agents: Sequence[str], steps: int
) -> None:
    """Draw rows of `Schedule.to_frame`. A use is solid; the steps that it blocks are pale."""
    from matplotlib.patches import Patch

    colour = {agent: COLOURS[k % len(COLOURS)] for k, agent in enumerate(agents)}
    row_of = {name: k for k, name in enumerate(services)}
    colours_repeat = len(agents) > len(COLOURS)
    shown = uses[uses.service.isin(services)]
    for (agent, service), own in shown.groupby(["agent", "service"], sort=False):
        band, lengths = (row_of[service] - 0.4, 0.8), own.free_at.clip(upper=steps) - own.step
        blocks = list(zip(own.step, lengths, strict=True))
        ax.broken_barh(blocks, band, facecolor=colour[agent], alpha=0.3, edgecolor="white")
        ax.broken_barh([(t, 1) for t in own.step], band, facecolor=colour[agent], edgecolor="white")
        if colours_repeat:
            ax.text(
                own.step.min() + 0.1,
                row_of[service],
                agent,
                va="center",
                size="x-small",
                bbox={"facecolor": "white", "alpha": 0.8, "pad": 0.5, "linewidth": 0},
                parse_math=False,
                usetex=False,
                clip_on=True,
            )
    if uses.empty:
        ax.text(0.5, 0.5, "no service is used", ha="center", va="center", transform=ax.transAxes)
    ax.set_yticks(range(len(services)), services, parse_math=False, usetex=False)
    ax.set(xlim=(0, steps), ylim=(len(services) - 0.5, -0.5), xlabel="step", ylabel="service")
    ax.locator_params(axis="x", integer=True)
    ax.grid(False)
    if agents and not colours_repeat:
        legend = ax.legend(
            [Patch(facecolor=colour[agent]) for agent in agents],
            ["-"] * len(agents),
            title="agent",
            loc="upper left",
            bbox_to_anchor=(1, 1),
            frameon=False,
        )
        # Set afterwards, since matplotlib would drop a label that starts with an underscore.
        for text, agent in zip(legend.get_texts(), agents, strict=True):
            text.set(text=agent, parse_math=False, usetex=False)


def gantt(schedule: Schedule, ax: "Axes | None" = None, steps: int = 60) -> "Axes":
    """Chart the first `steps` steps, a row for each service (at most the first hundred).

    Returns: the axes drawn on, which are `ax` or those of a new figure.
    Raises: ValueError unless `steps` is a positive whole number.
    """
    require(schedule, Schedule)
    market = schedule.market
    steps = min(validation.whole(steps, "steps"), market.horizon)
    services, uses = market.services[:MAX_ROWS], schedule.to_frame(steps)
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=(9, 1.4 + 0.28 * len(services)), layout="constrained")
    present = set(uses.agent)
    shown = [agent for agent in market.agents if agent in present or market.n <= len(COLOURS)]
    draw_uses(ax, uses, services, shown, steps)
    cut = f", first {len(services)} of {market.s} services" if market.s > MAX_ROWS else ""
    ax.set_title(f"{steps} of {market.horizon} steps{cut} (solid: used, pale: blocked)", size=10)
    find_fonts(ax, [*services, *shown])
    return ax
