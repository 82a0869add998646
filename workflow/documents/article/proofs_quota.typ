#import "style.typ": *

== Quota RSD

#proof("quota")[
  (a) Fix the draw and the earlier agents' uses, and take a set $S$ of services. Let $M$ be the largest offer in $S$,
  and let $c$ count the steps at which some member of $S$ is available, as under phased RRSD. Her report changes neither.
  - _If $M >= q$,_ no report gives her more than $M$ uses of $S$, since each member stops when her total reaches its own
    offer or $q$. If she ranks $S$ first, the member that offers $M$ tops her up to $M$.
  - _If $M < q$,_ she can take members of $S$ only at phased steps, and only up to her quota. So no report gives her more
    than $min(q, c)$ uses of $S$. If she ranks $S$ first, she either reaches $q$ or has a use at each of the $c$ steps.
  The truth ranks her top $k$ services first for every $k$ at once, so by @top-k no lie pays.

  (b) By (a), the truth gives her at least $min(q, c)$ uses of her top $k$ services. After the same earlier uses,
  phased RRSD would give her $c$. Now $c <= min(T, U) <= n q$. Also $U >= s T/DD$, so $q >= T min(1, s/(n DD))$.
  Hence $q >= c/kappa$, and by @top-k she earns at least $1/kappa$ of what phased RRSD would give her there. The first
  agent has $q >= c/8$ too. The proof of @phased needs nothing of the earlier agents but that each makes at most
  $T$ uses, and that they do not depend on her phases. So each of its lower bounds on $W$ holds here, divided by
  $kappa$. The bound $3.17 n$ counts only the first agent, so it loses at most a factor $min(kappa, 8)$.

  (c) This is top-up RSD, and $b <= 6 H$. The proof of @topup gives the bounds $12 H n$ and $43 H sqrt(n DD)$, and
  @topup-first with $OPT <= s T$ gives $12 H s DD$.
]
