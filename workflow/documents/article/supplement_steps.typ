#import "style.typ": *

= The steps in the proof of the paper's Theorem 4

The proof passes to an instance without blocking, which has $DD$ copies of each agent, with rewards
$mu_(i j)/D_(i j)$. Its Algorithm 1 spreads each use over the steps of its block. Its Equation 2 bounds
$OPT$ by $T$ times the best matching of that instance, and its Equation 3 bounds RRSD's welfare from below
by $T$ times RSD's. The last step applies the one-round bound of $O(sqrt(s))$ for RSD, which a
footnote extends from $n = s$ to $n > s$.

#result("proof-steps")[
  + Algorithm 1 and Equation 2 can fail as printed, and hold with $T + DD - 1$ in place of $T$.
  + Equation 3 can fail by a factor $n/2$, at horizons as long as we like.
  + With $n = s$, RSD's distortion on the instance without blocking can exceed $s/2$, while Equations 2
    and 3 hold with equality. It is never above $n$, so the last step holds once $s >= n^2$.
  + With $s^2$ agents, RSD's distortion can be $s/2$ or more even if each agent's rewards sum to 1.
]

#proof("proof-steps")[
  (a) The conversion loses whatever part of a block lies past $T$. With $n = s = T = 1$ and delay 2,
  Equation 2 reads $1 <= 1/2$. Every block ends within $T + DD - 1$ steps, so both are right at that
  horizon, and the difference fades as $T$ grows.

  (b) Under RRSD all of one agent's copies choose before anyone else's, while RSD shuffles them. Take
  $n = s$, let agent $i$ value only service $i$, let every delay be $n$, and let $n$ divide $T$. After
  $k < n$ choices of RSD, $n - k$ services are free, and none of the $n (n - k)$ copies who value them has
  chosen. So the next chooser earns $1/n$ with probability $n (n - k)/(n^2 - k)$. In all, RSD earns
  $sum_(k<n) (n - k)/(n^2 - k) >= 1/2$ a step, while RRSD earns $1/n$ by @own-service.

  (c) The one-round bound needs rewards that sum to 1, and the copies' rewards do not. Let everyone value
  only service 0. One agent has delay 1 on it, and every other delay is $n$, which divides $T$. In both
  instances the optimum earns 1 a step, and whoever chooses first keeps service 0. So RRSD and RSD both
  earn $1/n + (n - 1)/n^2 < 2/n$ a step. For the upper bound, let $k <= min(n DD, s)$. The $k$th copy to
  choose belongs to each agent with probability $1/n$, and gets at least that agent's $k$th best converted
  reward. No matching gives an agent's copies more than the sum of those rewards.

  (d) For each service let one agent value only it, and let the other agents be indifferent. The optimum
  earns $s$. RSD serves only the first $s$ agents of its order. On average one of them is single-minded,
  and the indifferent ones earn at most 1 together.
]
