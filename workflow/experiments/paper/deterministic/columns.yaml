policy, policies: The deterministic policy that was run, or how many were enumerated.
distortion: The optimum over the welfare against the adversary; in an enumeration, the best policy's.
uses_over_printed_bound: The most uses that a victim holds, over what the printed proof allows.
one_step: Whether T = 1.
least_share: The least ratio, over all rewards, of time sharing's welfare to that of RRSD's draws.
rrsd_distortion_lower, rrsd_distortion_upper: RRSD's distortion at the horizon of one draw.
most_draws, distinct_draws, draws: The ns + 1 draws allowed, RRSD's distinct ones, and those kept.
short_horizon, short_optimum_lower, short_optimum_upper: The horizon of one draw, and its optimum.
