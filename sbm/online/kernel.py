"""The compiled loop that plays a planner's matchings. Importing it loads numba, which is slow."""

from sbm.compiling import kernel
from sbm.model.arrays import Floats, Ints


@kernel()
def play(
    rows: Ints,
    start: int,
    delays: Ints,
    rewards: Floats,
    uniforms: Floats,
    free_at: Ints,
    counts: Ints,
    successes: Ints,
) -> int:
    """Play `rows` from step `start`, and update the last three arrays.

    A delay of 0 marks a pair that may not be matched. `uniforms` is steps × agents × trials.
    Returns the number of rows played, which falls short at the first that is infeasible.
    """
    for row in range(len(rows)):
        for i, j in enumerate(rows[row]):
            if j < 0:
                continue
            if free_at[j] > start + row or delays[i, j] == 0:
                return row
            free_at[j] = start + row + delays[i, j]
            counts[i, j] += 1
            for trial in range(uniforms.shape[2]):
                successes[i, j] += uniforms[row, i, trial] < rewards[i, j]
    return len(rows)
