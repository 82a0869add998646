dataset, notices: The file's name, and what was assumed in reading it.
stretched: Whether the horizon was lengthened to give each segment T steps.
worst_lower, worst_upper, worst_label, worst_coarse: >-
  A bracket on the distortion over all rewards that fit the rankings, whether it is proved or
  estimated, and whether the market's size made it wider.
