# What the evidence's columns mean. A column that only one experiment has, or that means something
# else there, is in the columns.yaml of that experiment's folder.
n, s, horizon: The numbers of agents, services and steps.
longest_delay, shortest_delay: The market's longest delay, D̃, and its shortest.
delay: The delay that the family was built with.
delays: The kind of random delays, which vary by pair, by service, a little or not at all.
family: The family that the instance is from.
draw: Which random instance of its kind this is.
mechanism: The mechanism that was run. It is blank for a policy that is none of the library's.
samples, runs: How many random runs were asked for.
welfare, stderr, welfare_exact: >-
  The expected welfare, its standard error, and whether it is exact. In a table with a `regret`,
  `stderr` is the regret's.
optimum_lower, optimum_upper: The welfare of the best schedule found, and a proved bound on any.
distortion_lower, distortion_upper: >-
  The distortion's bracket: `optimum_lower` over the welfare plus three standard errors, and
  `optimum_upper` over the welfare less three. Infinite if nothing may be earned.
least_distortion: A lower bound on the distortion, which an adversary or a linear program forces.
closed_form: What our formula gives for this row.
schedule_feasible, optimum_feasible: >-
  A schedule of the mechanism, or the optimum's, was written out and checked. The run stops if
  one fails.
ratio, ratio_label, ratio_stderr: >-
  An incentive ratio; whether it is exact, a bound or an estimate; and its standard error.
report: The liar's report, best service first.
draws, reports, comparisons: >-
  How many of the mechanism's draws and of each agent's reports were tried, and how often a report
  was compared with the truth.
profitable, largest_gain: In how many comparisons a lie paid, and the most that one gained.
inequality: Which of the claim's bounds the row checks.
tightness_lower, tightness_upper: >-
  The welfare that the bound guarantees over the welfare earned, bracketed as the distortion is.
  Above 1 the bound is false.
printed_bound, repaired_bound: The bound as the paper prints it, and as we repair it.
agents, delay_limit, space: The most agents and the longest delay that a search may try, and its range in words.
start, evaluations: Which start of a search this is, and how many instances it evaluated.
goal, value, label: >-
  What a search looked for, the worst value that it found, and whether that value is exact, a bound
  or an estimate.
segments: How many segments the horizon is cut into.
market, kind: The name of a random market for learning, and whether its gaps are wide or ordinary.
gap: The smallest gap between two of an agent's rewards.
planner: The learner that was run.
exploitation: The mechanism that BRRSD runs after exploring.
repeats: How often exploration tries each pair of an agent and a service.
exploration_steps, longest_exploration: The steps before exploitation begins, and our bound on them.
informed_welfare, learning_regret, learning_stderr: >-
  RRSD's welfare with the true rankings, the regret against it, and that regret's standard error.
regret: The mean regret that the table is about.
paper_bound: The bound on the regret at the end of the paper's proof of Theorem 6, with its constants.
panel, steps: A schedule's title, and how many of its steps are listed.
step, agent, service, free_at: >-
  One use in a schedule, and the step at which the service is free again. A row with step -1 only
  names a service.
