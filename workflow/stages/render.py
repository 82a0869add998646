"""Stage 5: draw an experiment's figures and tables, from the evidence alone."""

import argparse
import gc
import sys
from importlib import import_module
from pathlib import Path

from sbm import atomic
from workflow.experiments import Experiment
from workflow.framework import storage
from workflow.presentation import latex
from workflow.presentation.exhibits import Figure, Table
from workflow.presentation.options import DEFAULT, FigureOptions


def render(
    exhibit: Figure | Table, data: storage.Evidence, folder: Path, options: FigureOptions = DEFAULT
) -> None:
    stem = folder / ("figures" if isinstance(exhibit, Figure) else "tables") / exhibit.name
    stem.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(exhibit, Figure):
        from workflow.presentation.canvas import Canvas  # slow, and tables do not need it

        canvas = Canvas(options)
        exhibit.draw(canvas, data)
        canvas.save(stem)
        rows = canvas.points
    else:
        rows = list(exhibit.build(data))
        atomic.write_text(stem.with_suffix(".tex"), latex.tabular(rows))
        if exhibit.markdown:
            lines = [rows[0], ["---"] * len(rows[0]), *map(dict.values, rows)]
            text = "".join(f"| {' | '.join(map(str, cells))} |\n" for cells in lines)
            atomic.write_text(stem.with_suffix(".md"), text)
    storage.write_csv(stem.with_suffix(".csv"), rows)


def load_seaborn_alone() -> None:
    """Without the optional packages that no figure needs, it loads two seconds sooner."""
    absent = {"ipywidgets", "scipy.cluster", "scipy.stats"} - sys.modules.keys()
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    import_module("seaborn")
    for name in absent:
        del sys.modules[name]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figures", type=FigureOptions.model_validate_json, default=DEFAULT)
    parser.add_argument("experiment", type=Experiment)
    parser.add_argument("folder", type=Path)
    parser.add_argument("evidence", nargs="*")
    given = parser.parse_args()
    evidence = storage.Evidence(given.evidence)
    load_seaborn_alone()
    for exhibit in given.experiment.exhibits:
        render(exhibit, evidence, given.folder, given.figures)
        gc.collect(1)  # a figure's parts refer to each other, so nothing else frees them
