import numpy as np

from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure


@figure("thm2")
def thm2_anonymous(canvas: Canvas, data: Evidence) -> None:
    rows = data.anonymous_bound
    panel = canvas.panel(
        "The instance of Theorem 2, repaired", "services s = n", "distortion", "log2", "log2"
    )
    band = (
        rows.optimum_lower / (rows.welfare + 2 * rows.stderr),
        rows.optimum_upper / (rows.welfare - 2 * rows.stderr),
    )
    panel.line("RRSD", rows.n, rows.distortion_lower, band)
    panel.line("LP bound on every anonymous policy", rows.n, rows.least_distortion)
    panel.guide("√s", rows.n, np.sqrt(rows.n))
    panel.guide("√s / 2", rows.n, np.sqrt(rows.n) / 2)
