"""The one plot style: colour-blind-safe, with marks that also tell series apart in grey."""

import re
import textwrap

import matplotlib
import seaborn as sns
from matplotlib import ticker
from matplotlib.axes import Axes

from sbm.plots import PORTABLE
from workflow.presentation import labels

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
# Plain text cannot set these. A PDF would give the D of a plain D̃ twice when it is copied.
_FORMULAS = {"D̃": r"\tilde{D}", "n^1.5": "n^{1.5}", "H_n": "H_n"}
_FORMULA = re.compile(r"D̃|\bn\^1\.5\b|\bH_n\b")


def apply(font_size: float) -> None:
    matplotlib.rcdefaults()  # a user's matplotlibrc must not change the figures
    sns.set_style("whitegrid", {"font.family": "DejaVu Sans", "grid.color": "#e6e6e6"})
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


def typeset(text: object, letters: int = 1000) -> str:
    """Text for matplotlib, in lines of at most `letters`. A dollar sign starts no formula."""
    lines = labels.shown(str(text)).splitlines()
    wrapped = "\n".join(textwrap.fill(line, letters) for line in lines).replace("$", r"\$")
    return _FORMULA.sub(lambda found: f"${_FORMULAS[found[0]]}$", wrapped)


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
    elif scale == "log":
        rescale("log")
        ticks.set_major_formatter(_power_of_ten)
    elif scale == "symlog":
        rescale("symlog", linthresh=100)
        powers = [sign * 10.0**k for sign in (-1, 1) for k in range(3, 13, 2)]
        ticks.set_major_locator(ticker.FixedLocator([0, *powers]))
        ticks.set_major_formatter(_power_of_ten)
    elif scale == "count":
        ticks.set_major_locator(ticker.MaxNLocator(6, integer=True))
    elif scale != "linear":
        rescale(scale)
    ticks.set_minor_locator(ticker.NullLocator())
