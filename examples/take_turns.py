"""An example mechanism: at each step, the agents served least so far choose first."""

import sbm


def take_turns(market: sbm.Market) -> list[list[int]]:
    schedule = []
    free_at = [0] * market.s
    served = [0] * market.n
    for step in range(market.horizon):
        matching = [-1] * market.n  # -1 is no service
        for agent in sorted(range(market.n), key=served.__getitem__):
            for service in market.rankings[agent]:
                if free_at[service] <= step:
                    matching[agent] = service
                    free_at[service] = step + market.delays[agent, service]
                    served[agent] += 1
                    break
        schedule.append(matching)
    return schedule
