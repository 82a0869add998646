#import "style.typ": *

#let numbered = numbered.with(series: "Q")

= More on truthful mechanisms

*Turns.* A serial mechanism can leave the last agents of its order with nothing. To run it _in $k$ turns_,
cut the horizon into $k$ segments, the $r$th (from 0) starting at step $floor(r T/k)$. In that segment, move
the first $floor(r n/k)$ agents of the order to its end. Run the mechanism for the segment's length less
$DD - 1$ steps, if that is positive, or in the last segment for the whole length. With $k = n$ everyone is first once.

#result("turns")[
  A truthful mechanism stays truthful in turns. If every segment has at least $2 DD$ steps, a bound on its
  distortion that holds at every horizon at most doubles.
]

#proof("turns")[
  Every block ends before the next segment starts, so each segment is a separate run of the mechanism,
  and its order is uniform. No lie pays in any of them. A segment of $ell >= 2 DD$ steps is run for
  $tau > ell/2$ steps, so the optimal schedule earns at most $2 OPT_tau$ in it, where the mechanism expects
  at least $OPT_tau$ over its bound.
]

*Tiered RSD* has $K = ceil(log_2 DD) + 1$ _periods_: the powers of 2 below $DD$, and $DD$ itself. With
probability $1/2$ it takes the period $d = DD$, and otherwise any of the $K$ uniformly. It runs RSD
once, among the pairs whose delay is at most $d$, and repeats that matching every $d$ steps.
It serves to remove the logarithm from @optimal.

#result("tiered")[
  Tiered RSD is truthful under every draw. If $n <= s$, its distortion is at most $6 K sqrt(s DD)$ at
  every horizon.
]

#proof("tiered")[
  Fix the period $d$ and the order. An agent chooses once, from services that her report does not
  determine, and gets her choice $m = ceil(T/d)$ times. So the truth is her best report.

  Let $W_d$ be the expected welfare under period $d$. Under $d = DD$ every pair is admitted, so an agent
  with $p$ agents before her gets one of her top $p + 1$ services. Her top $n$ rewards sum to at least
  $n/s$, so she expects at least $1/s$ a round. This period has probability at least $1/2$, and
  $W >= n T/(2 s DD)$.

  Let $O_d$ be the part of $OPT$ that comes from pairs for which $d$ is the least period that admits
  them. Their delays exceed $d/2$, so they use each service at most $2 m$ times. Hence one service
  accounts for at most $2 m$ of $O_d$, and so does one agent, whose rewards sum to 1. After $p$ choices,
  the remaining agents and services account for at least $O_d - 4 m p$. If the next agent's share of
  that is $v$, it comes from at most $T$ uses. So her best free service is worth at least $v/T$, and
  she earns at least $m v/T$. By @triangle,
  #numbered($ W_d >= m / (n T) dot O_d^2 / (8 m) = O_d^2 / (8 n T). $) <one-period>
  Each period has probability at least $1/(2 K)$, and $sum_d O_d^2 >= OPT^2/K$. So
  $W >= OPT^2/(16 n T K^2)$, and the product of our two bounds on $W$ gives $(OPT/W)^2 <= 32 K^2 s DD$.
]

#result("lottery")[
  Run phased RRSD with probability $1/2$. Otherwise run tiered RSD, but give period $d$ the probability
  $d^(-1 slash 4)/(2 Z) + d/(2 S)$, where $Z = sum_d d^(-1 slash 4)$ and $S = sum_d d$. This lottery is truthful under
  every draw, and its distortion is at most $min(6.34 n, 12 s DD, 420 sqrt(s + n DD))$.
]

#proof("lottery")[
  No report affects which truthful mechanism is run. Write $rho = sqrt(s + n DD)$. The proof of @optimal (b) uses
  only phased RRSD to give the first two bounds and $W >= n T/(12 rho^2)$, so these hold here too. If $DD >= n$, then
  $rho >= n$, and the first bound gives the third. So let $DD < n$, and hence $DD < rho$.

  Keep the notation of the last proof, where $m <= 2 T/d$ and @one-period holds at every $n$ and $s$. Split $O_d$ into $A$, which comes from rewards above
  $1/sqrt(d)$, and the rest, $B$. An agent has fewer than $sqrt(d)$ such high rewards, and so at most $4 T/sqrt(d)$
  uses in $A$. With that in place of $T$, the argument for @one-period gives $W_d >= sqrt(d) A^2/(32 n T)$.

  One service accounts for at most $b = 2 m/sqrt(d)$ of $B$. After $p <= n/2$ choices, the remaining
  agents' part of $B$ has mean $B (n - p)/n$, of which at most $p b$ is on services that are taken. So
  the next agent's share has mean at least $B/n - p b/(n - p) >= (B - 2 p b)/n$, and she earns $m/T$ times her share
  or more. We sum over $p <= n/2$ by @triangle, in two cases.
  - If $B > n b$, her share has mean at least $B (1 - 2 p/n)/n$, and so $W_d >= B/(4 d)$. Period $d$ has probability
    at least $d/(4 S)$, and $S < 3 DD$. So these parts $B$ of $OPT$ sum to at most $48 DD W < 48 rho W$.
  - If $B <= n b$, no later $p$ has a positive term, and so $W_d >= sqrt(d) B^2/(8 n T)$.
  Let $O'_d$ be $A$ in the first case, and $A + B$ in the second. As $(sqrt(32) + sqrt(8))^2 = 72$, we have
  $W_d >= sqrt(d) (O'_d)^2/(72 n T)$. Period $d$ has probability at least $d^(-1 slash 4)/(4 Z)$, so by the
  Cauchy–Schwarz inequality
  $ W >= 1 / (288 Z n T) sum_d d^(1 slash 4) (O'_d)^2 >= (sum_d O'_d)^2 / (288 Z^2 n T). $
  Multiply this by $W >= n T/(12 rho^2)$. As $Z <= 1/(1 - 2^(-1 slash 4)) < 6.29$, we get $sum_d O'_d <= 370 rho W$, and so
  $OPT <= (48 + 370) rho W$.
]

*Hybrid RSD* is for delays that are nearly equal. If $DD$ is more than $3/2$ times the shortest delay, it
is phased RRSD. Otherwise each agent, in a random order, takes her best $c = min(ceil(s/n), DD, T)$ free
services, and uses the $r$th of them (from 0) at steps $r$, $r + DD$, $r + 2 DD$ and so on. With $n >= s$
that is spaced RSD.

#result("hybrid")[
  Hybrid RSD is truthful under every draw, and has both of the bounds in @phased.
]

#proof("hybrid")[
  No report affects which case applies, so let the shortest delay be $ell >= 2 DD/3$. An agent's $r$th
  pick has $m_r = ceil((T - r)/DD)$ uses. This never grows with $r$, and her report does not change which
  services are free, so the truth is her best report.

  Let $M = min(DD, T)$. The numbers $m_0, dots, m_(M-1)$ sum to $T$, so the first few of them always
  average at least $T/M$. After $p$ turns at most $p c$ services are gone, and her $r$th pick is among
  her top $k$ if $p c + r < k$. Over all $p$ and $r$, that holds for the first $min(k, n c)$ values of
  $p c + r$, and $n c >= min(s, n M)$. So her expected uses of her top $k$ services are at least $(T/n) min(k/M, n)$.
  No schedule gives her more than $min(T, k ceil(T/ell))$ such uses. By @top-k the distortion is at most
  $n dot max(1, M ceil(T/ell)/T) <= (3 n/2) min(2, 1 + DD/T)$, and $3/2 < e/(e - 1)$.

  Dividing those expected uses by $k$ gives $W >= T min(1/DD, n/s)$. Next, a turn removes from the optimal schedule
  one agent's part, worth at most $T$, and $c$ services, worth at most $M ceil(T/ell) <= 5 T/2$. If the
  next agent's share of the rest is $v$, her best free service is worth at least $v/T$, and she uses it
  at least $T/DD$ times. By @triangle, $W >= OPT^2/(7 n T DD)$. For $n <= s$ the product gives
  $(OPT/W)^2 <= 7 DD^2 s$.
]
