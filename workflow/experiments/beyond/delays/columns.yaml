floor, groups: The proved lower bound for every policy, and the number of groups in its family.
estimate: '`optimum_lower` over the welfare, with no allowance for sampling.'
