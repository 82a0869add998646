optimum, cells: The dynamic program's optimum, and the size of its table.
ilp_lower, ilp_upper, node_limit: The integer program's bracket, and the nodes that it may visit.
name, schedulable: A pinwheel's periods, and whether a separate search finds it a schedule.
exact, idle_steps: Whether the optimum was proved, and the steps that it leaves idle.
