#import "style.typ": *

= Mechanisms that we do not advise

#result("unbounded")[
  With two agents and two services, step-by-step RSD, the draft and spaced RSD can have distortion
  $DD/3$ or more, and the first two an incentive ratio of $2/(DD + 1)$ or less.
]

#proof("unbounded")[
  Agent 0 values two services equally, ranks $0 succ 1$, and has delays $(DD, 1)$. Agent 1 values only
  service 1, and has delays $(DD, DD)$. Let $DD$ divide $T$. Under all three mechanisms and both orders,
  each agent takes her first choice every $DD$ steps, and nothing else fits. So $W = 3 T/(2 DD)$, while
  agent 0 alone could earn $T/2$ from service 1. Under the draft or step-by-step RSD she does earn
  that, if she is first and reports $1 succ 0$. If she is second, that report leaves her with
  $T/(2 DD)$, as the truth does. Her ratio is at most $2/(DD + 1)$.
]

#result("capped")[
  RRSD with a cap on each agent's uses has an incentive ratio of at least $1/2$, if no report can change
  the caps.
]

#proof("capped")[
  Fix the order, and consider her top $k$ services. If the cap stops her among them, she has as many uses
  of them as any report could give her. If not, she has the same uses of them as without a cap, and
  @charging (a) applies. @top-k completes the proof.
]

= Distortion from rankings alone

`sbm.worst_distortion` bounds the distortion over all rewards that agree with given rankings, by this linear program.

#result("prices")[
  Fix the rankings, and let $C_(i k)$ be agent $i$'s expected uses of her top $k$ services under some
  policy. For prices $lambda_j >= 0$, let $f_(i k)$ be the most that she could earn with top-$k$ rewards,
  less $lambda_j D_(i j)$ for each use of $j$, from at most $T$ uses in all and $ceil(T/D_(i j))$ of each
  service. The policy's distortion is at most $rho$, for all rewards that agree with the rankings, if
  $ sum_j lambda_j (T + max_i D_(i j) - 1) + sum_i max_k (f_(i k) - rho C_(i k) slash k) <= 0. $
]

#proof("prices")[
  The blocks of service $j$ lie within $T + max_i D_(i j) - 1$ steps, so the first sum is at least what
  the optimal schedule pays. Agent $i$'s reward in it, less her payments and $rho$ times her utility
  under the policy, is linear in her rewards. By @top-k it is at most her term of the second sum. So
  the left side is at least $OPT - rho W$.
]
