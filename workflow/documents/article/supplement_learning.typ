#import "style.typ": *

= The regret of BRRSD

These proofs share the paper's own first step. Exploration ignores the reports, and the draws of exploitation are
independent of it. If it does not end, we take $E = T$, and the bounds are trivial. Otherwise, by Hoeffding's
inequality, each sample mean is $epsilon = sqrt(ln(2 T s n)/(2 R))$ or more from $mu_(i j)$ with probability at most
$1/(T s n)$. So with probability at least $1 - 1/T$ none is, and we call the samples _good_. The paper's $R$ makes
$epsilon <= Delta/2$, so that good samples give every agent her true ranking.

#proof("linear-regret")[
  On a fixed instance with $Delta > 0$, exploration takes $O(log T)$ steps and wrong rankings change any
  expectation by $O(1)$. So it is enough that exploitation with the true rankings loses a positive amount
  at each step on average. A small enough change that separates equal rewards keeps that amount positive.

  (a) Let everyone value only service 0. One agent has delay 1 on it, and the others delay $n$. The
  optimum earns 1 a step. Under either form of exploitation, the first agent in the order takes service
  0 whenever it comes free, so the welfare is below $2/n$ a step. That is less than $c/sqrt(s)$ whenever
  $s < c^2 n^2/4$.

  (b) For RRSD, take the instance of @crowded-liar with $n >= 13$. For step-by-step RSD, take the two
  agents in the proof of @unbounded, whose ratio $2/(DD + 1)$ is below $1 - 1/e$ at $DD = 3$, and below
  any given $alpha$ for longer delays. Worthless services, ranked last, change neither ratio.
]

#proof("learning-bound")[
  The bound on $E$ follows from @open-shop, as $K <= s + n DD$.

  (a) Wrong rankings have probability at most $1/T$ and lose at most $n T$, so they cost at most $n$.
  With the true rankings, exploitation is RRSD at the horizon $T - E$. Compare that with RRSD at the
  horizon $T$, under the same order, counting both from step 0. What an agent takes at step $t$ depends
  only on her own uses up to then, and on the earlier agents' uses up to step $t + DD - 1$. By induction, an
  agent with $p$ agents before her has the same uses in both runs at all steps below
  $T - E - p (DD - 1)$. So she earns at most $E + p (DD - 1)$ more in the longer run, and we sum over $p$.

  (b) Write $OPT'$ for the optimum at the horizon $T - E$. Then $OPT <= n E + OPT'$, and BRRSD earns at
  least $(1 - 1/T) OPT'/rho >= (OPT' - n)/rho$.

  (c) An agent earns the same in exploration however she reports, which adds nothing to her regret as
  $alpha <= 1$. Afterwards only her report at its end matters. Fix that report, the others' reports and
  the draw. If she has learnt her true ranking, then reporting it earns her at least $alpha$ times as
  much, by @half or by truthfulness. Otherwise, which has probability at most $1/T$, her regret is at most
  $alpha T$.
]

#proof("gap-free")[
  (a) Let the samples be good. Define rewards $mu'$ by giving each agent's $k$th largest true reward to the service
  that she ranks $k$th. They sum to 1, and her report is truthful for them. Sorting two lists cannot increase the
  largest difference between them, so $mu'$ is within $epsilon$ of the sample means, and within $2 epsilon$ of $mu$.
  Changing from $mu$ to $mu'$ therefore moves any schedule's welfare by at most $2 epsilon n T$. Let $OPT'$ be the
  optimum for $mu$ at the horizon $T - E$. Exploitation has distortion at most $rho$ for $mu'$, so for $mu$ it earns
  at least $(OPT' - 2 epsilon n T)/rho - 2 epsilon n T >= OPT'/rho - 4 epsilon n T$. Bad samples cost at most
  $OPT'/(rho T) <= n/rho$ more, and $OPT <= n E + OPT'$.

  (b) Only her report at the end of exploration matters. Fix the samples, the others' reports and the draw. Her
  truthful report is her best one for her sample means, since truthfulness does not need rewards to sum to 1. With
  good samples, these means misjudge the worth of any schedule to her by at most $epsilon T$, so no other report gains
  more than $2 epsilon T$. Bad samples have probability at most $1/T$, and let her gain at most $T$.
]
