"""Every threshold that a verdict rests on. A judge that imports one may quote it in its text.md."""

from sbm.measures import efficiency

# How many standard errors are allowed for sampling
CLEAR = 2  # before one mean is called clearly above another, in comparisons that judge no claim
STANDARD_ERRORS = efficiency.STANDARD_ERRORS  # in every bracket, as in the library's
AGREEMENT_ERRORS = 4  # before an estimate is held to disagree with a formula

# How much is allowed for floating-point error
EXACT_ROUNDING = 1e-9  # in one exact value
ROUNDING = 1e-8  # in a value computed from several, each stored to ten digits
SOLVER_ROUNDING = 1e-7  # between a solver's value and another way to the same sum
REWARD_ROUNDING = 1e-6  # in a sum of rewards that should be 1

# How near a measured curve must come to its formula
LINEAR_EXPONENT = 0.9  # growth with a higher slope on log-log axes counts as linear
FITTED_SLOPE_TOLERANCE = 0.01  # relative, for the slope fitted to a regret
SLOPE_TOLERANCE = 0.001  # for a regret a step, whose closed form leaves out the minor rewards
HORIZON_END_EFFECT = 4  # over T: the few uses at the horizon's end move a ratio by this much
SEGMENT_END_EFFECT = 28  # over a segment's length: up to 7 uses, where a lie earns one in 4 steps
# With a few keen agents, RRSD's distortion is near D̃√s / (3/2 + D̃/√s), or 0.4·D̃√s at D̃ = √s.
TIGHT_SHARE = 0.25
