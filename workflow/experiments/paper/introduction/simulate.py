import sbm
from workflow.framework.options import BaseSettings
from workflow.framework.sweeps import Bracket, Rows, Task, single_task
from workflow.measure import measuring

AGENTS, SERVICES = ("Ada", "Ben", "Cy"), ("Van", "Drill", "Studio")
REWARDS = ((0.5, 0.3, 0.2), (0.2, 0.7, 0.1), (0.3, 0.1, 0.6))
DELAYS = ((2, 3, 4), (3, 1, 4), (3, 2, 2))
HORIZON = 12
Settings = BaseSettings


@single_task
def example_schedules(task: Task) -> Rows:
    instance = sbm.Instance(REWARDS, DELAYS, HORIZON, agents=AGENTS, services=SERVICES)
    best = sbm.optimum(instance)
    for title, schedule in (
        (f"RRSD, in the order {', '.join(AGENTS)}", sbm.rrsd(instance.market, range(instance.n))),
        ("The optimum" if best.exact else "The best schedule found", best.schedule),
    ):
        welfare = schedule.welfare(instance)
        for row in measuring.uses({f"{title}: welfare {welfare:.1f}": schedule}):
            yield row | {
                "welfare": welfare,
                "optimum": Bracket(best.lower, best.upper, welfare),
                "mechanism": "",  # one schedule is not a mechanism's expectation
            }
