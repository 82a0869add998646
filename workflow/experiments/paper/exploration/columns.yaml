makespan: The steps until greedy has finished and every service is free.
shortest_lower, shortest_upper: A bracket on the shortest makespan.
steps: The steps up to greedy's last use, or those listed of a schedule.
fewest_steps_lower, fewest_steps_upper: A bracket on the fewest such steps.
against: The column whose bound the search tried to break.
greedy, other_order: The steps up to the last use under greedy's order of the agents, and under the other.
other_feasible: The shorter sequence was checked.
size: The number of jobs, and of machines.
