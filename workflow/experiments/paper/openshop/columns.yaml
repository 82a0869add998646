file, size, published: An instance, its larger side, and its published optimal makespan.
greedy: The greedy makespan.
solve, solver_agrees: Whether our solver was run, and whether it proved the published optimum.
shortest_lower, shortest_upper: Our solver's bracket on the makespan.
