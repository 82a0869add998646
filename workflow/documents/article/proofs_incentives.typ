#import "style.typ": *

== Incentives

#proof("half")[
  Fix the order. Whatever an agent reports, she gets a schedule of open starts, and the same starts are
  open. So @charging (a) applies, to RRSD and to each segment of DRRSD.
]

#proof("crowded-liar")[
  Agent 0 values services 0, 1 and 2 equally, ranks $0 succ 1 succ 2$, and has delays $(2, 1, 1)$. The
  others rank $1 succ 2 succ 0$ and have delays $(5, 2, 7)$. Any further services are worthless and
  ranked last, so they change no use of these three. Moving her three rewards slightly apart makes
  her second report below a strict lie, and changes the ratio as little as we like.

  If agent 0 is first, she has a use at every step under either report below. Otherwise the first
  agent takes service 1 at the even steps, service 2 at the steps $1 mod 8$, and service 0 at the steps
  $3 mod 8$ (@lie-schedules). In every 8 steps this leaves service 0 free at steps 0, 1 and 2, and
  service 2 free at step 0. The gaps are too short for anyone but agent 0. If she is truthful, she
  takes service 0 at step 0, and nothing else fits: one use. If she reports $1 succ 2 succ 0$, she takes
  service 2 at step 0 and service 0 at step 1: two uses. So if she is first with probability $q$, her
  ratio is at most $(8 q + (1 - q))/(8 q + 2 (1 - q)) = (1 + 7 q)/(2 + 6 q)$,
  which increases with $q$. Under RRSD, $q = 1/n$. Under DRRSD no block of the pattern crosses a
  multiple of 8, so each segment repeats it. Some agent is first in a share $q <= 1/n$ of the segments,
  and we let her be agent 0.
]
