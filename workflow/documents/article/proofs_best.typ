#import "style.typ": *

== The best distortion

#result("floor")[
  Let $1 <= g <= n$ and $g < s$. Every policy, random or not, has distortion at least
  $(2 ceil(T/DD)/(g T) + 1/floor(n/g))^(-1)$
  on some instance with delays up to $DD$.
]

#proof("floor")[
  Split the agents into groups $1, dots, g$, each of at least $m = floor(n/g)$. Everyone ranks service
  0 first. Group $k$ ranks service $k$ second and has delay 1 on it, and every other delay is $DD$.
  This fixes the distribution of the policy's schedule. Service $k$ has at most $T$ uses, so some
  member of group $k$ expects at most $T/m$ of them. Call her _keen_, and give her top-2 rewards.
  Everyone else values only service 0, which has at most $ceil(T/DD)$ uses. Hence
  $W <= ceil(T/DD) + g T/(2 m)$. Giving each keen agent her group's service at every step shows that
  $OPT >= g T/2$.
]

#proof("optimal")[
  (a) First let $s <= n DD$, and apply @floor. As $T >= DD$, the two terms in its bound are at most $4/(g DD)$ and
  $2 g/n$. Put $x = sqrt(n/DD)$.
  - If $x < 1$, take $g = 1$. The terms sum to at most $6/n$.
  - If $1 <= x < s$, take $g = floor(x) >= x/2$. They sum to at most $10/sqrt(n DD)$.
  - If $x >= s$, take $g = s - 1 >= s/2$. As $n >= s^2 DD$, they sum to at most $10/(s DD)$.
  Since $s + n DD <= 2 n DD$, the distortion is at least $Phi/(10 sqrt(2)) > Phi/15$.

  Now let $s > n DD$, so that $Phi <= min(n, sqrt(2 s))$. We use a second family, in which every delay is 1. Split the
  agents into $g = ceil(n/sqrt(s))$ groups of at least $m = floor(n/g)$, and let group $k$ rank service $k$ first,
  counting both from 0. Some member of each group expects at most $T/m$ uses of its service. Let her value only that
  service, and let all others be indifferent. Then $W <= g T/m + n T/s$ and $OPT >= g T$, so
  $W/OPT <= 1/m + 1/sqrt(s)$. If $g = 1$, then $m = n$. Otherwise $g < 2 n/sqrt(s)$, and $m >= n/(2 g) > sqrt(s)/4$.
  So the distortion is at least $min(n, sqrt(s))/5 > Phi/15$.

  (b) No report affects the toss, and both mechanisms are truthful under every draw. Let them earn $W_"top"$ and
  $W_"ph"$, so that $W = (W_"top" + W_"ph")/2$. The bound $6.34 n$ is twice that of @phased. Its proof shows that
  $W_"ph"$ meets @first-bound, and so $W_"ph" >= n T/(6 (s + n DD))$.
  If $s <= 2 n DD$, then $W >= T/(12 DD)$, and $OPT <= s T$ gives the bound $12 s DD$. Otherwise $6.34 n < 12 s DD$.
  Last, the mean of two numbers is at least their geometric mean. So with @topup-second,
  $W^2 >= W_"top" W_"ph" >= OPT^2/(912 H (s + n DD))$, and $912 < 31^2$.
]
