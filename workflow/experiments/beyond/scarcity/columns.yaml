rewards: The kind of reward, which is uniform on the simplex, peaked, or mostly shared by all agents.
