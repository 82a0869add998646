converted, cut_off: The welfare after Algorithm 1, and the reward of the blocks' steps past T.
rrsd_per_step: RRSD's welfare a step.
one_shot_rsd, best_matching: What one round of RSD, and the best matching, earn on the unblocked instance.
