from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence


@section
def introduction(data: Evidence) -> Facts:
    return {}
