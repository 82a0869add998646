from workflow.experiments.paper.introduction.simulate import AGENTS, DELAYS, REWARDS, SERVICES
from workflow.framework.storage import Evidence
from workflow.framework.sweeps import Rows
from workflow.presentation.exhibits import gantt, table

example_schedules = gantt("introduction", "example_schedules")


@table("introduction")
def example_market(data: Evidence) -> Rows:
    for agent, rewards, delays in zip(AGENTS, REWARDS, DELAYS, strict=True):
        cells = (f"{reward} ({delay})" for reward, delay in zip(rewards, delays, strict=True))
        yield {"agent": agent} | dict(zip(SERVICES, cells, strict=True))
