from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence

WHOLE_RUN = True


def largest_size(data: Evidence) -> int:
    """The headline's n = s, which is also its longest delay."""
    return int(data.worst_known.n.max())


@section
def summary(data: Evidence) -> Facts:
    return {}
