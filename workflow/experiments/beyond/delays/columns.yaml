floor, groups: The proved lower bound for every policy, and the number of groups in its family.
estimate: '`optimum_lower` over the welfare, with no allowance for sampling.'
case, keen: The number of an instance that was built against one mechanism, and how many of its agents are keen.
