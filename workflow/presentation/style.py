"""The one plot style: colour-blind-safe, with marks that also tell series apart in grey."""

import matplotlib
import seaborn as sns

from sbm.plots import COLOURS

SERIES_COLOURS = (*COLOURS[:7], "#999933", "#882255", "#777777")
MARKERS = "osD^vPX<>*"
GUIDE_COLOUR = "#444444"
GUIDE_DASHES = ((0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), "-")
HEAT_COLOURS = "cividis_r"
WIDTH, PANEL_HEIGHT, DPI = 7.2, 2.7, 150


def apply() -> None:
    matplotlib.use("agg")
    matplotlib.rcdefaults()  # a user's matplotlibrc must not change the committed figures
    sns.set_theme(
        context="paper",
        style="whitegrid",
        font="DejaVu Sans",
        font_scale=0.9,
        rc={
            "grid.color": "#e6e6e6",
            "axes.titlesize": 9,
            "lines.linewidth": 1.3,
            "lines.markersize": 4.5,
            "pdf.fonttype": 42,
        },
    )
