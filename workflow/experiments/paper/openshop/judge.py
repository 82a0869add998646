from workflow.framework.claims import Facts, section
from workflow.framework.storage import Evidence


@section
def openshop(data: Evidence) -> Facts:
    rows = data.published_open_shops
    return {"rows": rows, "ratios": rows.greedy / rows.published}
