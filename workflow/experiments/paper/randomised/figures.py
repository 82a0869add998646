import numpy as np

from workflow.framework.storage import Evidence
from workflow.presentation.exhibits import Canvas, figure


@figure("thm2")
def thm2_anonymous(canvas: Canvas, data: Evidence) -> None:
    rows = data.anonymous_bound
    panel = canvas.panel(
        "The instance of Theorem 2, repaired", "services s = n", "distortion", "log2", "log2"
    )
    panel.distortions("RRSD", rows.n, rows.optimum_lower / rows.welfare, rows)
    panel.line("LP bound on every anonymous policy", rows.n, rows.least_distortion)
    panel.guide("√s", rows.n, np.sqrt(rows.n))
    panel.guide("√s / 2", rows.n, np.sqrt(rows.n) / 2)
