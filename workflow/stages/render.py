"""Stage 5: draw the figures and tables of a group of experiments, from the evidence alone."""

import re
import sys
from pathlib import Path

from sbm import atomic
from workflow import experiments, storage
from workflow.experiment import Figure
from workflow.presentation import latex

if __name__ == "__main__":
    group, output, captions, *evidence = sys.argv[1:]
    data = storage.read_evidence(evidence)
    for exhibit in (
        e for name in experiments.GROUPS[group] for e in experiments.load(name).exhibits
    ):
        if isinstance(exhibit, Figure):
            from workflow.presentation.canvas import Canvas  # slow, and tables do not need it

            canvas, stem = Canvas(), Path(output, "figures", exhibit.name)
            exhibit.draw(canvas, data)
            canvas.save(stem)
            storage.write_csv(stem.with_suffix(".csv"), canvas.points)
        else:
            rows, stem = list(exhibit.build(data)), Path(output, "tables", exhibit.name)
            storage.write_csv(stem.with_suffix(".csv"), rows)
            atomic.write_text(stem.with_suffix(".tex"), latex.tabular(rows))
        as_rst = re.sub(r"([*_`|\\])", r"\\\1", exhibit.caption)
        atomic.write_text(Path(captions, f"{exhibit.name}.rst"), as_rst + "\n")
