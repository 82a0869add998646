steps_lower, steps_upper: A bracket on the length of the paper's greedy exploration, if no horizon cut it short.
rho: The proved distortion ρ of the exploitation, which sets the regret's benchmark.
trivial_bound: What a learner who earns nothing would lose. A bound above it says nothing.
regret_lower, regret_upper, bound: The regret against each end of its benchmark, and our bound on it.
