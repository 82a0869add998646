import numpy as np

import sbm
from sbm.model.arrays import Ints
from workflow.experiments.paper.exploration import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying


def _indifferent(delays: Ints, horizon: int = 1) -> sbm.Instance:
    """Rewards play no part in exploration."""
    return sbm.Instance(np.full(delays.shape, 1 / delays.shape[1]), delays, horizon)


@certificate("greedy > 2 T, where T steps are enough, both counted to the last use")
def thm6iii() -> Rows:
    for s, delay, repeats in ((9, 64, 1), (17, 32, 2), (1, 4, 1), (1, 100, 1)):
        delays = simulate.slow_last(s, delay)
        rows, greedy = simulate.backwards(delays, repeats).tolist(), sbm.explore(delays, repeats)
        witness = {"schedule": rows, "repeats": repeats}
        yield certifying.case(_indifferent(delays, len(rows)), witness, greedy=greedy.last_use + 1)


@certificate("makespan > max(D) s R + max(D)")
def explore_length() -> Rows:
    for shape in ((2, 9), (4, 17), (8, 33), (3, 3), (5, 5), (9, 9)):
        instance, repeats = _indifferent(np.ones(shape, dtype=np.int64)), simulate.TIGHT_REPEATS
        makespan = sbm.explore(instance.delays, repeats).makespan
        yield certifying.case(instance, {"repeats": repeats}, makespan=makespan)
