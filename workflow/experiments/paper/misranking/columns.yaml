share, steps_per_halving: The repeats as a share of the paper's, and how finely that share is varied.
chance, observed: The exact chance that some ranking is wrong, and the share of runs in which one was.
