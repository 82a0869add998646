from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence
from workflow.judging.rules import stand

WHOLE_RUN = True


@section
def summary(data: Evidence) -> Facts:
    two_readings = stand(data, "thm1", "sharing", "bounded")
    return {"size": data.worst_known.n.max(), "two_readings": two_readings}
