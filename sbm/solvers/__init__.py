"""The parts of the optimum: an upper bound, exact solvers, and good feasible schedules."""
