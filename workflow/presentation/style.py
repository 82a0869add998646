"""The one plot style: colour-blind-safe, with marks that also tell series apart in grey."""

import re
import textwrap

import matplotlib
import seaborn as sns
from matplotlib import ticker
from matplotlib.axes import Axes

from sbm.plots import PORTABLE
from workflow.presentation import font, labels

# Okabe and Ito's colours, then Paul Tol's.
SERIES_COLOURS = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9",
    "#000000", "#882255", "#999933", "#332288", "#777777", "#44AA99",
)  # fmt: skip
MARKERS = "osD^vPX<>ph8"
# The mechanisms that are compared most often have the looks above, in this order.
USUAL_LOOKS = (
    "rrsd", "topup_rsd", "quota_rsd", "phased_rrsd", "hybrid_rsd", "drrsd",
    "draft", "spaced_rsd", "tiered_rsd",
)  # fmt: skip
GUIDE_COLOUR = "#444444"
GUIDE_DASHES = ((0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), "-", (0, (6, 2, 1, 2, 1, 2)))
LETTER_WIDTH = 0.58 / 72  # in inches for each point of the type's size, with a little to spare

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Plain text cannot set these.
_FORMULAS = (
    (r"\b([nsT])\^(\d+(?:\.\d+)?)\b", r"$\1^{\2}$"),
    (r"\bH_n\b", "$H_n$"),
    (r"= 1e\+0?(\d+)\b", r"= $10^{\1}$"),
)
# No line breaks at these spaces.
_TIGHT, _GLUE = re.compile(r" [=+−≻] |(?<=min\(\w), "), "\N{NO-BREAK SPACE}"


def apply(font_size: float) -> None:
    matplotlib.rcdefaults()  # a user's matplotlibrc must not change the figures
    sns.set_style("whitegrid", {"font.family": font.families(), "grid.color": "#e6e6e6"})
    matplotlib.rcParams.update(
        PORTABLE
        | {
            "axes.titlesize": "medium",
            "axes.titley": 1.0,  # placing it automatically measures every tick, at every drawing
            "font.size": font_size,
            "legend.columnspacing": 1.2,
            "legend.handletextpad": 0.5,
            "legend.labelspacing": 0.3,
            "lines.linewidth": font_size / 7,
            "lines.markersize": font_size / 2,
            "mathtext.default": "regular",
            "xtick.major.size": 1,
            "ytick.major.size": 1,
        }
    )


def letters_in(inches: float) -> int:
    return int(inches / (LETTER_WIDTH * matplotlib.rcParams["font.size"]))


def _wrapped(line: str, letters: int) -> str:
    """In the fewest lines, and those of much the same length. A short formula stays whole."""
    glued = _TIGHT.sub(lambda found: found[0].replace(" ", _GLUE), line)
    choices = [textwrap.wrap(glued, k, break_long_words=False) for k in range(letters, 0, -1)]
    best = [lines for lines in choices if len(lines) == len(choices[0])][-1]
    return "\n".join(textwrap.fill(each.replace(_GLUE, " "), letters + 6) for each in best)


def typeset(text: object, letters: int = 200) -> str:
    """Text for matplotlib, in lines of about `letters` at most. A dollar sign starts no formula."""
    lines = labels.shown(str(text)).splitlines()
    plain = "\n".join(_wrapped(line, letters) if len(line) > letters else line for line in lines)
    plain = plain.replace("$", r"\$")
    for pattern, formula in () if isinstance(text, labels.Name) else _FORMULAS:
        plain = re.sub(pattern, formula, plain)
    return plain


def _power_of_ten(value: float, _: object) -> str:
    """Plain text, since matplotlib's own labels start its slow parser of formulas."""
    if value == 0 or 0.01 <= abs(value) < 1000:
        return f"{value:g}".replace("-", "−")
    digits, exponent = f"{value:e}".split("e")
    factor = {1.0: "", -1.0: "−"}.get(float(digits), f"{float(digits):g}×")
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def _power_of_two(value: float, _: object) -> str:
    return f"{value:.10g}" if value >= 1 else f"1/{1 / value:.10g}"


def set_scale(ax: Axes, axis: str, scale: str) -> None:
    """`scale` is linear, count (whole numbers), log, log2 or symlog."""
    rescale, ticks = (ax.set_xscale, ax.xaxis) if axis == "x" else (ax.set_yscale, ax.yaxis)
    if scale == "log2":
        rescale("log", base=2)
        ticks.set_major_formatter(_power_of_two)
        ticks.set_major_locator(ticker.LogLocator(2, numticks=5 if axis == "y" else None))
    elif scale == "log":
        rescale("log")
        ticks.set_major_formatter(_power_of_ten)
    elif scale == "symlog":
        rescale("symlog", linthresh=100)
        powers = [sign * 10.0**k for sign in (-1, 1) for k in range(3, 13, 2)]
        ticks.set_major_locator(ticker.FixedLocator([0, *powers]))
        ticks.set_major_formatter(_power_of_ten)
    elif scale == "count":
        ticks.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    ticks.set_minor_locator(ticker.NullLocator())
