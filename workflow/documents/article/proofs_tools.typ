#import "style.typ": *

== Tools

An agent has _top-$k$ rewards_ if she values each of her first $k$ services at $1/k$, and the others
at nothing. She is _indifferent_ if $k = s$. Equal rewards are ranked as stated, or else by
index. Separating them slightly alters no schedule, and moves each
ratio as little as we like. We lower every delay above $T$ to $T$, which changes no schedule.

#result("top-k")[
  Fix an agent's ranking. An inequality that is linear in her rewards, and holds for her top-$k$
  rewards for every $k$, holds for all rewards that agree with the ranking.
]

#proof("top-k")[
  Let her rewards be $m_1 >= dots.c >= m_s$, and put $m_(s+1) = 0$. They are the mixture of the top-$k$
  rewards with the weights $k (m_k - m_(k+1))$, which are non-negative and sum to 1.
]

#result("triangle")[
  If $a >= 0$, $b > 0$ and $a <= n b$, then $sum_(p=0)^(n-1) max(0, a - p b) >= a^2/(2 b)$.
]

#proof("triangle")[The terms decrease, so the sum is at least the integral of $a - p b$ from $p = 0$ to $a/b$.]

A _start_ is a pair $(j, t)$ of a service and a step. When an agent's turn comes, call a start _open_
if her block there would overlap no block of an earlier agent. In DRRSD it must also end within the
segment. Which starts are open does not depend on her own report. One earlier use closes at most
$2 DD - 1$ of her starts, since both blocks have at most $DD$ steps.

#result("charging")[
  Let $G$ be a truthful agent's uses of her top $k$ services under RRSD, or in one segment of DRRSD.
  + Any schedule of her own that uses only open starts has at most $2 abs(G)$ uses of those services. So
    she earns at least half as much as it would give her.
  + At most $(k + DD - 1) abs(G)$ starts of those services are open.
]

#proof("charging")[
  Let $(j, t)$ be open, with $j$ in her top $k$. When RRSD came to $(j, t)$, she held only better
  services, and $j$ at earlier steps. So either she ended up with $j$ or a better service at $t$, or
  $t$ lies in one of her blocks of $j$ that began before $t$. Charge $(j, t)$ to that member of $G$.

  A schedule has at most one use at a member's step. It starts $j$ at most once within one of her
  blocks of $j$, since its own blocks are as long. So it charges each member at most twice, and
  @top-k gives the rest of (a). For (b), a member is charged by at most $k$ starts at its step, and by
  at most $DD - 1$ later in its block.
]
