#import "style.typ": *

= The best distortion for every $n$, $s$ and $DD$ <best>

How much of RRSD's loss could another mechanism avoid? The paper also expects a trade-off between distortion
and truthfulness (its Appendix C). We study both questions with two mechanisms of our own.

*Top-up RSD* draws an order. When an agent comes to choose, each service makes her an _offer_: the most
uses that she could make of it alone, around the blocks of earlier agents, rounded down to 0 or to a number
of the form $ceil(T/r)$ with $r$ whole. She goes down her ranking. If she has $u$ uses so far and the
next service offers $m > u$, it _tops her up_ to $m$: she takes it at the earliest $m - u$ steps at which it fits.
With equal delays this is the paper's spaced RSD. Serial dictatorships with quotas @quotas are related, and we
know of no earlier statement of this rule.

*Phased RRSD* draws an order and, for each agent $i$ and service $j$, a _phase_ that is uniform on the whole
numbers below $min(D_(i j), T)$. All draws are independent. It then runs RRSD, except that $i$ may start $j$ only at
her _phased steps_: the phase, and every $D_(i j)$th step after it. Her own blocks then never
collide, so what she takes at one step costs her nothing at another. Random phases are the interleaved
scheduling of Papadigenopoulos and Caramanis @interleaved.

*The coin* runs one of these two mechanisms, each with probability $1/2$. Throughout, we write
$H = 1 + 1/2 + dots.c + 1/(2 DD)$, which is at most $1 + ln 2 DD$.

#result("optimal")[
  Let $s >= 2$ and $T >= DD$, and put $Phi = min(n, s DD, sqrt(s + n DD))$.
  + Every policy, random or not, has distortion at least $Phi/15$ on some instance with $n$ agents, $s$ services
    and delays up to $DD$.
  + The coin is truthful under every draw, with distortion at most $min(6.34 n, 12 s DD, 31 sqrt(H (s + n DD)))$.
]

#given(<whole-answer>, ..run.results.lottery.rests_on)[
  We call (a) _the floor_. The coin is within a factor $O(sqrt(H))$ of it, and another truthful lottery has
  distortion at most $420 Phi$ (@lottery, proved on paper only). So the best distortion is $Theta(Phi)$, and a
  truthful mechanism attains it. Up to a constant, $Phi$ is $n$ if $s >= n^2$ or $DD >= n$, it is $s DD$ if
  $n >= s^2 DD$, and otherwise it is $sqrt(s + n DD)$ (@regimes).

  #plot("regimes")[
    The order of the best distortion, for $n$ = #measured("optimal", "agents") agents. The map shows theorems, and no
    measurement.
  ] <regimes>
]

#given(<good-news>, ..run.results.lottery.rests_on)[
  This is good news for the paper. Its $Theta(sqrt(s))$ is the right answer when $n DD <= s <= n^2$, which fits its
  assumption of many services. With bounded delays its RRSD is optimal up to a constant, at every $n$ and $s$,
  since the proof of @bounded gives it distortion at most $7 sqrt(DD) Phi$. And for $s = o(n^2)$, where long delays
  defeat Theorem 4, they would defeat any other mechanism too.

  Truthfulness is therefore cheap in _rate_, that is, in how the worst case grows. Our constants are large, however.
  At $n = s$, RRSD has a better proved bound than the coin unless $DD > 250$ and $n > 400 thin 000$.
]
#given(<coin-measured>, "optimal")[
  On the #measured("optimal", "instances") hard instances that we built, the coin's distortion was at most
  #box[#measured("optimal", "coin_most")$Phi$].
]

#otherwise("optimal", "floor", "topup", "phased", "tiered", "hybrid")
