#import "style.typ": *

== Exploration

#proof("open-shop")[
  Before greedy gives service $j$ to agent $i$, at each step either $i$ was using another service or $j$ was in
  another block. So every block ends within $R (s + sum_i D_(i j))$ steps. Every exploration has a makespan of at least
  $R s$, for one agent's uses, and at least $R sum_i D_(i j)$, for one service's blocks, as in open
  shops @woeginger. Counting only up to the last use lowers the second bound by less than one delay, and $R > s$
  leaves enough slack to cover that. Coq's `greedy_exploration` has the calculation.

  Last, $s$ rewards that are $Delta$ apart and sum to 1 have $Delta <= 2/(s (s - 1))$. For $s >= 2$ the
  paper's $R$ is therefore at least $s^2 (s - 1)^2 ln 2 > s$.
]
