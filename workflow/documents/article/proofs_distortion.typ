#import "style.typ": *

== RRSD's distortion

#proof("bounded")[
  (a) Each agent is first with probability $1/n$. All her starts are then open, so by @charging (a) she
  earns at least half of her part of the optimal schedule.

  (b) We multiply two lower bounds on $W$. The first is
  #numbered($ W >= T min(1 / (6 DD), n / (3 s)). $) <first-bound>
  Take an agent with top-$k$ rewards, who has $p$ agents before her. They make at most $p T$ uses, so at
  least $k T - p T (2 DD - 1)$ starts of her top $k$ services are open. By @charging (b) she earns at
  least $T (1 - p/a)/(k + DD - 1)$, where $a = k/(2 DD - 1)$. Now average over $p = 0, dots, n - 1$.
  - If $k <= 2 DD$, the term $p = 0$ alone gives $T/(3 n DD)$.
  - If $k > 2 DD$ and $a <= n$, then $k + DD - 1 < 3 k/2$, and the positive values of $1 - p/a$ sum to at
    least $a/2 > k/(4 DD)$ by @triangle. This gives $T/(6 n DD)$.
  - If $k > 2 DD$ and $a > n$, they average at least $1/2$. This gives $T/(3 k) >= T/(3 s)$.
  By @top-k the least of these holds for any rewards, and we sum over the agents. The second bound is
  #numbered($ W >= OPT^2 / (4 n T (DD + 1)). $) <second-bound>
  Fix an optimal schedule, and let $p$ agents have had their turns. Their own parts of it are worth at
  most $p T$. Each of their at most $p T$ blocks overlaps at most $DD$ of its blocks, each worth at
  most 1. So the other agents' optimal uses that are still open are worth at least
  $OPT - p T (DD + 1)$. The next agent is uniform among at most $n$, and by @charging (a) she earns
  half of her share or more. Since $OPT <= n T$, @triangle sums this over $p$ to @second-bound. The
  product of the two bounds is the claim.

  We shall reuse one consequence of @first-bound. If $s <= 2 n DD$ it reads $W >= T/(6 DD)$, and as
  $OPT <= s T$, the distortion is at most $6 s DD$. If $s > 2 n DD$, that already follows from (a).

  (c) For $k = 1, dots, g$, one _keen_ agent values only service $k$ and has delay 1
  on it. The others value only service 0, and every other delay is $DD$. Then $OPT >= g T$.

  After each turn there is a step, bounded independently of $T$, from which each service is either
  _full_ (always blocked) or _empty_ (never blocked). This follows by induction. A keen agent whose
  service is empty takes it at every late step, and so fills it and nothing else. Any other agent
  settles into using her best empty service every $DD$ steps, then her next at another residue modulo
  $DD$, and so on. She fills her best $DD$ empty services, or all if there are fewer, and has no late
  step left for others.

  So services $0, dots, g$ are full once $r = ceil((g + 1)/DD)$ agents who are not keen have had their
  turns, and a keen agent after them earns a bounded amount. A given keen agent comes before the $r$th
  of them with probability $r/(n - g + 1)$. There are at least $r$ of them, since $n >= g^2$ and
  $g >= 3$. As $r <= g/DD + 1$,
  $
    limsup_(T -> oo) W / T <= 1 / DD + (g r) / (g^2 - g + 1) <= 1 / DD + 3 / (2 g) (g / DD + 1)
    <= 4 / min(DD, g),
  $
  and the distortion is at least $g dot min(DD, g)/4$ in the limit.
]

#proof("own-service")[
  Let agent $i$ value only service $i$, and let $n$ divide $T$. Whoever is first ranks the services
  below $n$ ahead of the rest. For each $k < n$ she takes the $k$th of them at steps $k$, $k + n$,
  $k + 2 n$ and so on. That leaves no gap of $n$ steps in any of them, so nobody else earns anything,
  and $W = T/n$. Giving each agent her own service every $n$ steps earns $T$.
]
