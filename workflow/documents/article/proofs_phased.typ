#import "style.typ": *

== Phased RRSD

#result("phased")[
  Phased RRSD is truthful under every draw. At every horizon its distortion is at most $3.17 n$, and at most
  $9 DD sqrt(s)$ if $n <= s$.
]

#proof("phased")[
  Fix the draw. Say that service $j$ is _available_ to agent $i$ at step $t$ if $(j, t)$ is open and $t$ is one of her
  phased steps for $j$. Her report does not change what is available, and taking one phased step never rules out
  another. So the truth gives her the best available service at every step.

  A given step is one of her phased steps for $j$ with probability $x_j = 1/D_(i j)$, independently of her
  other phases and of the earlier agents. Let $J$ be the set of her top $k$ services that are open at
  a given step $t$. She gets one of them at $t$ with probability
  #numbered($ 1 - product_(j in J) (1 - x_j) >= (1 - 1 / e) min(1, sum_(j in J) x_j), $) <offered>
  since $1 - e^(-x)$ is concave. No schedule gives her more than $ceil(T/D_(i j)) <= c T x_j$ uses of
  $j$, where $c = min(2, 1 + DD/T)$, or more than $T$ in all. When she is first, every start is open. By
  @offered and @top-k she then expects at least $(1 - 1/e)/c$ of her part of the optimum. As
  $2 e/(e - 1) < 3.17$, this proves the first bound.

  For the second, $x_j >= 1/DD$. By Bernoulli's inequality the probability in @offered is at least
  $abs(J)/(abs(J) + DD - 1) >= abs(J)/(k + DD - 1)$. So she expects at least one use for every $k + DD - 1$ open
  starts. That is all that the proof of @first-bound needs, so it holds here too, at every $n$ and $s$.

  Next let the optimal schedule use the pair $(i, j)$ in all $T y_(i j)$ times. Then $y_(i j) <= 2 x_j$,
  and the $y_(i j)$ sum to at most 1 over $i$ and over $j$. Give each of agent $i$'s starts of $j$ the
  value $mu_(i j) y_(i j)$, so that all values sum to $OPT$. One use closes at most $2 DD - 1$ starts of
  one service for each agent, worth at most $2 DD - 1$ together, and an agent's own starts are worth at
  most $T$. After $p$ agents have chosen, the others' open starts are thus worth at least $OPT - 2 p T DD$. The
  minimum in @offered is at least $sum_(j in J) y_(i j)/2$, so by @top-k the next agent expects at least
  $(1 - 1/e)/2$ of the value of hers. By @triangle, $W >= (1 - 1/e) OPT^2/(8 n T DD)$.
  For $n <= s$ the product of the two inequalities gives $(OPT/W)^2 <= 48 DD^2 s dot e/(e - 1) < 81 DD^2 s$.
]
