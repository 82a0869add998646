family_horizon, long_enough: The family's own horizon, and whether this row's suits the mechanism's segments.
