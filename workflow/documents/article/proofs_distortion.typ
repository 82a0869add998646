#import "style.typ": *

== RRSD's distortion

#proof("bounded")[
  (a) Each agent is first with probability $1/n$. All her starts are then open, so by @charging (a) she
  earns at least half of her part of the optimal schedule.

  (b) We multiply two lower bounds on $W$. The first is
  #numbered($ W >= T min(1 / (6 DD), n / (3 s)). $) <first-bound>
  Take an agent with top-$k$ rewards, who has $p$ agents before her. They make at most $p T$ uses, so at
  least $k T - p T (2 DD - 1)$ starts of her top $k$ services are open. By @charging (b) she earns at
  least $T (1 - p/a)/(k + DD - 1)$, where $a = k/(2 DD - 1)$. Count negative values as 0, and average over
  $p = 0, dots, n - 1$. This gives at least $T/(3 n DD)$ if $k <= 2 DD$. Otherwise it gives $T/(6 n DD)$ if $a <= n$, by
  @triangle, and $T/(3 s)$ if $a > n$. Then apply @top-k, and sum over the agents. The second bound is
  #numbered($ W >= OPT^2 / (4 n T (DD + 1)). $) <second-bound>
  Each earlier agent's turn removes at most $T (DD + 1)$ from the worth of the waiting agents' optimal uses that are
  still open. The next agent earns half of her share of the rest, by @charging (a), and @triangle adds this up.
  The product of the two bounds is the claim.
  With (a) and $OPT <= s T$, @first-bound also bounds the distortion by $6 s DD$.

  (c) For $k = 1, dots, g$, one _keen_ agent values only service $k$ and has delay 1
  on it. The others value only service 0, and every other delay is $DD$. Then $OPT >= g T$. Each agent who is not keen
  blocks her best $DD$ remaining services for good, so only the few keen agents who come very early earn more than a
  bounded amount. Coq's `rrsd_distortion_tight` has the calculation.
]

#proof("own-service")[
  Let agent $i$ value only service $i$, and let $n$ divide $T$. Whoever is first takes the services below $n$ in
  rotation, one at each step. That leaves no gap of $n$ steps in any of them, so nobody else
  earns anything, and $W = T/n$. Giving each agent her own service every $n$ steps earns $T$.
]
