"""What delays cost: a floor for every policy, and the true bound on RRSD."""
