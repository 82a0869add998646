sweep, value: What a series varies, and its value.
learning_bound: Our bound on the learning regret.
alpha_regret_lower, alpha_regret_upper, alpha_stderr: >-
  The (1/√s)-regret against each end of the optimum, and its standard error.
slope_lower, slope_upper: That regret a step, once the rankings are known.
wait_start, exploit_start: The steps at which one run begins to wait, and to exploit.
rewards, chance_times_horizon: The worst rewards found, and T times their chance of a wrong ranking.
