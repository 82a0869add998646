sees_rewards: Whether the planner saw the agents' sample means.
