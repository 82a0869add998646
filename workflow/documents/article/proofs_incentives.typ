#import "style.typ": *

== Incentives

#proof("half")[
  Fix the order. Whatever an agent reports, she gets a schedule of open starts, and the same starts are
  open. So @charging (a) applies, to RRSD and to each segment of DRRSD.
]

#proof("crowded-liar")[
  Agent 0 values services 0, 1 and 2 equally, ranks $0 succ 1 succ 2$, and has delays $(2, 1, 1)$. The
  others rank $1 succ 2 succ 0$ and have delays $(5, 2, 7)$. Any further services are worthless and
  ranked last, so they change no use of these three.

  If agent 0 is first, she has a use at every step under the truth and under her lie. Otherwise the first
  agent takes the pattern of @lie-schedules, whose gaps are too short for anyone but agent 0. In every 8 steps agent 0
  then has one use if she is truthful, and two if she reports $1 succ 2 succ 0$.
  So if she is first with probability $q$, her
  ratio is at most $(8 q + (1 - q))/(8 q + 2 (1 - q)) = (1 + 7 q)/(2 + 6 q)$,
  which increases with $q$. Under RRSD, $q = 1/n$. Under DRRSD no block of the pattern crosses a
  multiple of 8, so each segment repeats it. Some agent is first in a share $q <= 1/n$ of the segments,
  and we let her be agent 0.
]
