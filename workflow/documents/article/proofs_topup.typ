#import "style.typ": *

== Top-up RSD

Under top-up RSD, one agent can spoil only a few services for those after her. To measure this, let
$a_j$ be the first step from which service $j$ stays free, given the uses made so far. Call $j$ _fresh_ while
$a_j <= T/2$, and otherwise _stale_. Write $B = 4 H + 1$, and note that $H >= 3/2$.

#result("stale")[
  + A fresh service $j$ offers agent $i$ at least $ceil(T/(2 D_(i j)))$ uses.
  + Once $p$ agents have chosen, at most $p B$ services are stale, whatever they reported.
]

#proof("stale")[
  (a) The service is free for the last $T/2$ steps or more, in which she could make $ceil(T/(2 D_(i j)))$ uses.
  Rounding leaves that number alone, so it takes no offer below it. In particular, the offer of a fresh service is
  $ceil(T/r)$ for some $r <= 2 DD$.

  (b) Consider $Psi = sum_j min(a_j, T/2)$. It starts at 0, and each stale service contributes $T/2$. So it is enough
  to show that one agent raises $Psi$ by at most $B T/2$. Only the fresh services that she takes can raise it.
  Suppose that she takes $y$ uses of such a service $j$, after $u$ uses of others. She takes the earliest starts that
  fit. So each step from the old $a_j$ to the new one either lies in one of her $y$ blocks, or is one of the $u$ steps at
  which she was already busy. Hence $a_j$ grows by at most $y D_(i j) + u$. We sum the two terms separately.

  _The terms $u$._ She takes a service only if its offer $ceil(T/r)$ exceeds $u$, so $u < T/r$. Her total then rises to
  that offer, so the next service that she takes has a smaller $r$. Each $r <= 2 DD$ thus occurs at most once, and
  these terms sum to at most $T H$. This is what the rounding is for.

  _The terms $y D_(i j)$._ These sum to at most the total delay of all her uses. Number her uses in the order in
  which she takes them. If the $k$th has a delay of $d$ or more, then $k$ is at most that service's offer, which is at
  most $ceil(T/d)$. So at most $ceil(T/d)$ of her uses have a delay of $d$ or more, and their total delay is at most
  $sum_(d <= DD) ceil(T/d) <= T (H - 1/2) + DD <= T (H + 1/2)$.

  Together the terms come to at most $T (2 H + 1/2) = B T/2$.
]

#result("topup")[
  At every horizon,
  + top-up RSD is truthful under every order;
  + its distortion is at most $2 n b$, where $b = ceil(max(4 H + 1, s/n))$, and at most $n s$;
  + its distortion is at most $43 H sqrt(s DD)$ if $n <= s$.
]

#proof("topup")[
  An agent can always top up. Alone, service $j$ has as many compatible open starts as its offer $m$,
  and her $u$ earlier uses occupy at most $u$ of those steps. Taking the earliest starts finds as many as any
  other choice, so it finds $m - u$.

  (a) Her offers depend on earlier agents alone. No report gives her more uses of her top $k$ services than their
  largest offer, and the truth attains it for every $k$. By @top-k no lie pays, and she earns at least $mu_(i j)$
  times the offer of any one service $j$.

  (b) Let $v_(i j) = mu_(i j) ceil(T/D_(i j))$, and let $V$ be the sum of all these, so that $OPT <= V$.
  By @stale she earns at least $v_(i j)/2$ for every $j$ that is fresh when she chooses. Sort her
  services by $v_(i j)$. With $p$ agents before her, one of the first $b p + 1$ is fresh. As $s <= b n$, the
  values in the places $1, b + 1, 2 b + 1, dots$ sum to at least $1/b$ of all of hers. Each $p$ has
  probability $1/n$, so $W >= V/(2 n b)$. When she is first, each service offers $ceil(T/D_(i j))$, so she earns her
  largest $v_(i j)$, and $W >= V/(n s)$.

  (c) Again we multiply two lower bounds on $W$, both of which hold at every $n$ and $s$. Since
  $n b <= 6 H max(n, s)$ and $V >= n T/DD$, the proof of (b) gives the first:
  #numbered($ W >= (n T) / (12 H DD max(n, s)). $) <topup-first>
  The second takes four steps.

  _Slice the optimum._ Let an optimal schedule use the pair $(i, j)$ in all $x_(i j)$ times. Its blocks lie within the
  first $2 T$ steps, and we call the share $z_(i j) = x_(i j) D_(i j)/(2 T)$ of those steps the pair's _weight_. For
  $0 < theta <= 1$, call a pair _rich_ if it earns at least $theta$ for each step that it blocks, that is, if
  $mu_(i j)/D_(i j) >= theta$. Let $Z(theta)$ be the total weight of the rich pairs. Then
  $OPT = 2 T sum z_(i j) mu_(i j)/D_(i j) = 2 T integral_0^1 Z dif theta$.

  _Nobody holds much of a slice._ The pairs of one service weigh at most 1 together. One agent makes at most $T$
  uses, so her pairs have $sum z_(i j)/D_(i j) <= 1/2$, and weigh at most $DD/2$. Her rich pairs also have
  $sum z_(i j) D_(i j) <= sum mu_(i j)/theta <= 1/theta$. By the Cauchy–Schwarz inequality on these two sums, her rich
  pairs weigh at most $c(theta) = min(DD/2, 1/sqrt(2 theta))$.

  _The next agent earns from what is left._ Once $p$ agents have chosen, their own rich pairs weigh at most $p c$, and
  those of stale services at most $p B$. So a weight of at least $Z - p (c + B)$ lies on rich pairs of a waiting agent
  and a fresh service. No agent holds more than $c$ of it, so the next agent has such a pair with probability at least
  $(Z - p (c + B))/(c n)$. By @stale she then earns at least $mu_(i j) T/(2 D_(i j)) >= theta T/2$. Her expected utility
  is therefore at least $T/2$ times the integral of that probability over $theta$.

  _Add up._ We sum over $p$ by @triangle, and use the Cauchy–Schwarz inequality again:
  #numbered($
    W >= T / (4 n) integral_0^1 Z^2 / (c (c + B)) dif theta
    >= OPT^2 / (16 n T integral_0^1 c (c + B) dif theta) >= OPT^2 / (152 H n T).
  $) <topup-second>
  The last step holds because $integral c^2 <= H$ and $integral c <= sqrt(2)$, and
  $H + sqrt(2) B <= 9.5 H$. The product of @topup-first and @topup-second is
  $(OPT/W)^2 <= 1824 H^2 max(n, s) DD$, and $1824 < 43^2$.
]
