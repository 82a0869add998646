"""Which look each series has, and the legend that names them."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from workflow.presentation import labels, style

HANDLE_LETTERS = 6  # the room that a legend's mark and its gaps take
USUAL = {labels.mechanism(name): place for place, name in enumerate(style.USUAL_LOOKS)}


class Key:
    def __init__(self) -> None:
        self.handles: dict[str, Artist] = {}
        self._looks: dict[str, int] = {}
        self._guides: dict[str, int] = {}

    def look(self, series: str) -> tuple[str, str]:
        """A colour and a marker. A usual mechanism has the same in every figure, if it is free."""
        options = USUAL.get(series, 0), *range(len(self._looks) + 1)
        free = next(place for place in options if place not in self._looks.values())
        laps, place = divmod(self._looks.setdefault(series, free), len(style.MARKERS))
        return style.SERIES_COLOURS[place], style.MARKERS[(place + laps) % len(style.MARKERS)]

    def guide_look(self, series: str) -> dict[str, Any]:
        place = self._guides.setdefault(series, len(self._guides)) % len(style.GUIDE_DASHES)
        # Above the measured lines, which are wider, so that neither hides the other.
        return {
            "color": style.GUIDE_COLOUR,
            "ls": style.GUIDE_DASHES[place],
            "lw": 0.8,
            "zorder": 3,
        }

    def legend(self, owner: Axes | Figure, letters: int, **options: Any) -> Legend:
        """A legend that is at most `letters` wide."""
        legend = owner.legend(self.handles.values(), ["-"] * len(self.handles), **options)
        # Set afterwards, since matplotlib would drop a label that starts with an underscore.
        for text, series in zip(legend.get_texts(), self.handles, strict=True):
            text.set_text(style.typeset(series, letters - HANDLE_LETTERS))
        return legend

    def columns_within(self, letters: int) -> int:
        """How many columns the names need, to take the fewest rows."""
        lengths = np.array([len(labels.shown(series)) + HANDLE_LETTERS for series in self.handles])
        counts = [-(-len(lengths) // rows) for rows in range(1, len(lengths) + 1)]
        return next((k for k in counts if sum(map(max, np.array_split(lengths, k))) <= letters), 1)
