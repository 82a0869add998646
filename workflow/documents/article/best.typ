#import "style.typ": *

= The best distortion for every $n$, $s$ and $DD$ <best>

The paper expects a trade-off between distortion and truthfulness (its Appendix C). We study it with two
mechanisms of ours.

*Top-up RSD* draws an order. When an agent comes to choose, each service makes her an _offer_: the most
uses that she could make of it alone, around the blocks of earlier agents, rounded down to 0 or to a number
of the form $ceil(T/r)$ with $r$ whole. She goes down her ranking. If she has $u$ uses so far and the
next service offers $m > u$, it _tops her up_ to $m$: she takes it at the earliest $m - u$ steps at which it fits.
Serial dictatorships with quotas @quotas are related.

*Phased RRSD* draws an order and, for each agent $i$ and service $j$, a _phase_ that is uniform on the whole
numbers below $min(D_(i j), T)$. All draws are independent. It then runs RRSD, except that $i$ may start $j$ only at
her _phased steps_: the phase, and every $D_(i j)$th step after it. Her own blocks then never
collide. Random phases come from Papadigenopoulos and Caramanis @interleaved.

*The coin* runs one of these two, each with probability $1/2$. Let $H = sum_(k=1)^(2 DD) 1/k <= 1 + ln 2 DD$.

#result("optimal")[
  Let $s >= 2$ and $T >= DD$, and put $Phi = min(n, s DD, sqrt(s + n DD))$.
  + Every policy, random or not, has distortion at least $Phi/15$ on some instance with $n$ agents, $s$ services
    and delays up to $DD$.
  + The coin is truthful under every draw, with distortion at most $min(6.34 n, 12 s DD, 31 sqrt(H (s + n DD)))$.
]

#given(<whole-answer>, ..run.results.lottery.rests_on)[
  Another truthful lottery has distortion at most $420 Phi$ (@lottery, proved on paper only). So the best
  distortion is $Theta(Phi)$, and a truthful mechanism attains it (@regimes).

  #plot("regimes")[
    The regimes of @optimal, for $n$ = #measured("optimal", "agents") agents.
  ] <regimes>
]

#given(<good-news>, ..run.results.lottery.rests_on)[
  This is good news for the paper, whose $Theta(sqrt(s))$ is the right answer when $n DD <= s <= n^2$.
  With bounded delays its RRSD is optimal up to a constant, at every $n$ and $s$,
  since the proof of @bounded gives it distortion at most $7 sqrt(DD) Phi$. With delays up to $n$,
  no mechanism has distortion $O(sqrt(s))$ at $s = o(n^2)$.

  Truthfulness is therefore cheap in _rate_, that is, in how the worst case grows.
  But our constants are large: at $n = s$, RRSD has a better proved bound than the coin unless $DD > 250$ and $n > 400 thin 000$.
]

#otherwise("optimal", "floor", "topup", "phased", "tiered", "hybrid")
