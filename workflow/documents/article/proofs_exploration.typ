#import "style.typ": *

== Exploration

#proof("open-shop")[
  Let $Lambda_j = sum_i D_(i j)$. Take any use that greedy makes, of service $j$ by agent $i$ at step
  $t$. At each earlier step, either $i$ was using another service or $j$ was in another block, or greedy
  would have made the use then. So
  #numbered($ t <= R (s - 1) + R Lambda_j - D_(i j), $) <waiting>
  and the block ends within $R (s + Lambda_j)$ steps. Every exploration has a makespan of at least
  $R s$, for one agent's uses, and at least $R Lambda_j$, for one service's blocks. This proves the
  factor 2. It is the argument for open shops @woeginger, although here the agent is busy for one step
  and the service for $D_(i j)$.

  Now let the use be greedy's last, and let $M$ be the longest delay on $j$. Up to its last use, every
  exploration takes at least $A = R s$ steps, and at least $B = R Lambda_j - M + 1$. By @waiting, greedy
  takes $t + 1 <= A + B + (M - D_(i j) - R)$. If the bracket is not positive, we are done. Otherwise
  $M >= R + 2$, and $M$ is another agent's delay, so $B >= (R - 1) M + R + 1$. With $R > s$, and so
  $R >= 2$,
  $ B - (A + M - D_(i j) - R) >= (R - 2) (R + 2) + 2 R + 2 - R s = R (R - s) + 2 R - 2 > 0. $
  Hence $t + 1 <= 2 B$.

  Last, $s$ rewards that are $Delta$ apart and sum to 1 have $Delta <= 2/(s (s - 1))$. For $s >= 2$ the
  paper's $R$ is therefore at least $s^2 (s - 1)^2 ln 2 > s$.
]
