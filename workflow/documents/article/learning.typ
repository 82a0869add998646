#import "style.typ": *

= Learning the rewards <learning>

In the paper's online setting, a use returns an independent random reward in $[0, 1]$ with mean $mu_(i j)$, and each
agent ranks the services by her sample means. The _gap_ $Delta$ is the smallest difference between two of one
agent's means, and must be positive. The paper's _BRRSD_ first _explores_: it gives each agent each service
$R = ceil(2 ln(2 T s n)/Delta^2)$ times, greedily, and waits until all services are free. This takes $E$ steps.
It then _exploits_ the reported rankings, by RRSD in the paper's text and by step-by-step RSD in its Algorithm 3.

== Exploration: the open-shop 2-approximation <exploring>

Theorem 6(iii) says that greedy exploration takes at most twice as many steps as the shortest
that makes the same uses.
#given(<factor-two>, "thm6iii", "explore_length")[
  It is right. Its proof cites the bound for open shops @woeginger, which is on the _makespan_, the time until every
  service is free again. We extend it to the last use.
  On #measured("thm6iii", "count") small inputs, greedy's makespan was at most
  #measured("thm6iii", "small") times the optimum, and a family with delay 1 brings it to
  #measured("thm6iii", "tight"). The paper's estimate of $E$ leaves out the agents' waits for one another,
  which for $n <= s$ costs at most a factor 2.
]

#result("open-shop")[
  Let $K = s + max_j sum_i D_(i j)$. With $R$ repeats, greedy's makespan $E$ is at most $R K$, and at most twice
  the least possible. If $R > s$, its length up to the last use is also at most twice the least
  possible. BRRSD's $R$ exceeds $s$ whenever $s >= 2$.
]

#otherwise("thm6iii", "explore_length")

== BRRSD's regret <regret>

The _$alpha$-regret_ is $alpha OPT$ less BRRSD's expected welfare. An agent's _$alpha$-IC regret_ is $alpha$ times
her utility under her best way of reporting, less her utility when truthful. Theorem 6(i) and (ii)
bound these by a logarithm of $T$, for $alpha = 1/sqrt(s)$ and $alpha = 1 - 1/e$.
#given(<inherited>, "thm6i", "thm6ii")[
  Those values come from Theorems 4 and 3, so both parts inherit the counterexamples.
]

#result("linear-regret")[
  Under either of the paper's forms of exploitation, and with $s >> n$ if wished, there are instances on which
  + the $(c/sqrt(s))$-regret grows linearly in $T$, for any given $c > 0$, if the delays may be long;
  + an agent's $(1 - 1/e)$-IC regret grows linearly in $T$, with no delay above 7.
  Under step-by-step exploitation, no constant $alpha > 0$ repairs (b) for all delays.
]

#given(<sound-method>, "learning", "half", "topup", "phased", "phased_ic", "topup_online")[
  The paper's method is sound, however. It gives the logarithm against any benchmark that exploitation
  does meet, with a further factor $n$, as all agents can lose while exploring.
  Our _learning regret_ is what RRSD would earn with the true rankings from step 0, less
  what BRRSD earns.
]

#result("learning-bound")[
  BRRSD explores for $E = O((s + n DD) log(T s n)/Delta^2)$ steps.
  + With exploitation by RRSD, the learning regret is at most $n (E + 1) + (DD - 1) n (n - 1)/2$.
  + If exploitation has distortion at most $rho$ at every horizon, the $(1/rho)$-regret is at most
    $n (E + 1)/rho$.
  + Each agent's $alpha$-IC regret is at most $alpha$, with $alpha = 1/2$ under RRSD, and $alpha = 1$ under
    a mechanism that is truthful under every draw.
]

#given(<logarithm-measured>, "learning")[
  #let found = measured.with("learning")
  We measured the learning regret on small markets with evenly spaced rewards: at most #found("agents") agents and
  #found("services") services, with gaps of #found("gap") or more. Past the end of exploration, $log T$ fits better than $sqrt(T)$ or $T$
  on #found("logarithmic") of our #found("curves") curves with positive regret.
]

#otherwise("thm6i", "thm6ii", "learning", "phased_ic", "topup_online")

== Learning needs the gap, and a repair <without-gap>

BRRSD takes $Delta$ as an input, which a planner who sees no rewards will seldom know.
#let found = measured.with("gap_free")
#given(<ordinary-markets>, "gap_free")[
  On ordinary markets, whose rewards are uniform on the simplex, $Delta$ is also tiny.
  At $n times s$ = #found("large"), BRRSD was still exploring at $T$ = #measured("ordinary_markets", "horizon") on
  #measured("ordinary_markets", "exploring") markets. The paper's bounds allow this, through their factor $1/Delta^2$.
]
#given(<usual-repair>, "gap_free")[
  The standard repair sets $R$ from the horizon alone.
]

#result("gap-free")[
  Let BRRSD take $R = ceil((T/K)^(2 slash 3))$, and put $epsilon = sqrt(ln(2 T s n)/(2 R))$. Rewards may be tied.
  + If exploitation has distortion at most $rho$, for all rewards and at every horizon, then the $(1/rho)$-regret
    is at most $n (E + 1)/rho + 4 epsilon n T$.
  + If exploitation is truthful under every draw, each agent's 1-IC regret is at most $2 epsilon T + 1$.
]

#given(<repair-limits>, "gap_free")[
  Both bounds grow as $T^(2 slash 3)$, up to a logarithm. Neither bounds the learning regret.
]
#given(<bound-is-weak>, "gap_free")[
  They are also loose: at #found("large"), with RRSD's proved $rho = 2 n$, (a) needs a horizon of #found("useful_from")
  to say anything.
]
#given(<repair-measured>, "gap_free")[
  At #found("large") and $T$ = #found("horizon"), BRRSD with this $R$ earned on average #found("share_repair") of RRSD's
  welfare with the true rankings, and with the paper's $R$ it earned #found("share_paper"). The median learning regret grew as
  $T$ to a fitted power of #found("exponent") (@regret-curves). At very long horizons the paper's
  logarithm is therefore the smaller loss.

  #plot("gap_free")[
    Median learning regret over #found("markets") markets.
    On the left, a straight line is a logarithm of $T$, and the repair's curve runs off the top. Where shaded, the published BRRSD is still exploring on
    most markets.
  ] <regret-curves>
]

#otherwise("gap_free")
