#import "style.typ": *

== Distortion and incentive ratio <offline>

#let repairs = ("thm1", "thm3", "drrsd_ratio", "half", "thm4", "thm5", "floor", "linear", "bounded")
#given(<repaired-table>, ..repairs)[
  #figure(
    ruled(
      (auto, auto, 1fr, auto, auto),
      ([Policy], [Distortion], [What holds], [Incentive ratio], [What holds]),
      (
        ([Any deterministic], $Omega(s)$, [$Omega(s)$ if $DD = T$], $(0, 1]$, $(0, 1]$),
        ([DRRSD], $O(s)$, [$O(s)$ if $T >= 4 P DD$], $1 - 1/e$, $1/2$),
        ([Any random], $Omega(sqrt(s))$, [$Omega(min(s, sqrt(s DD)))$ if $T >= DD$], $(0, 1]$, $(0, 1]$),
        ([RRSD], $O(sqrt(s))$, [$Theta(min(s, DD sqrt(s)))$ at long horizons], $1 - 1/e$, $1/2$),
      ),
    ),
    caption: [The paper's Table 1 beside what we prove, for $n = s$.],
    placement: auto,
  ) <table-repaired>
]
#given(<measured-table>)[
  #let size = measured.with("tradeoff")
  #if hold(..repairs) [@table-repaired has the proved bounds, and] @trade-off has our measurements.
  #tabulated(
    "tradeoff_table",
    (
      ("mechanism", [Mechanism]),
      ("distortion, typical", [Distortion]),
      ("distortion, n ≤ 40", [Worst known]),
      ("ratio, typical", [Incentive ratio]),
      ("ratio, n ≤ 40", [Worst known]),
    ),
    keep: row => row.mechanism in ("RRSD", "DRRSD", "spaced RSD", "quota RSD (ours)", "draft (ours)"),
  )[
    Means ± one standard error over random markets with #size("agents") agents, #size("services") services,
    delays up to #size("delay") and $T$ = #size("horizon"). The ratio is that of the agent who gains most by lying, and a range spans our bounds on
    $OPT$. The worst known cases have at most #size("crowd") agents, and any $s$, $DD$ and $T$; ≈ and ± mark estimates. "Unbounded"
    holds at a fixed $n$ and $s$, and "T is long" means $T >= 4 P DD$. @advice defines our mechanisms.
  ] <trade-off>
]

*Incentives.* Theorem 3 says that RRSD's incentive ratio is asymptotically at least $1 - 1/e approx 0.632$.
#given(<main-point>, "thm3", "half")[
  Its main point holds, since a lie can gain only a constant factor. But the constant is $1/2$, even with
  $s >> n$ and bounded delays.
]

#result("half")[
  RRSD and DRRSD have an incentive ratio of at least $1/2$, at every horizon and under every order.
]

#result("crowded-liar")[
  For every $n$ and every $s >= 3$ there is an instance, with no delay above 7, on which RRSD's
  incentive ratio is at most $(n + 7)/(2 n + 6)$ whenever 8 divides $T$. This is below $1 - 1/e$ from
  $n = 13$ on, and tends to $1/2$. The same holds for DRRSD, under any fixed orders, whenever $8 P$
  divides $T$.
]

#given(<false-step>, "thm3", "drrsd_ratio")[
  #let market = examples.lie
  #let in-64(play) = calc.quo(64 * play.uses.first().flatten().len(), market.horizon)
  @lie-schedules shows the instance. In the paper's proof, we read $T/D'_j$ as the most uses that
  an agent could make of service $j$ alone, around the blocks of earlier agents. The proof's upper bound on her best
  schedule, about $T/D'_j$ uses of each service, is valid. The step that fails is its lower bound on her uses $a_j^g$
  under RRSD, $sum a_j^g >= sum a'_j$, once $a'_j$ is written as the product $(T/D'_j) product_(l < j) (1 - 1/D'_l)$.
  That formula comes from the analysis of a lone agent @basu, but earlier agents can leave gaps that overlap. In the
  figure, agent 0 could use each of services 0 and 2 once in 8 steps, so the formula promises her
  $#market.promised T/64$ uses. She gets $#in-64(market.truth) T/64$ by the truth, and a lie attains the upper bound of
  $#in-64(market.lie) T/64$.

  #figure(
    grid(
      columns: 2,
      column-gutter: 3em,
      row-gutter: 0.6em,
      ..(("truth", [true ranking]), ("lie", [lie])).map(((key, name)) => text(size: 9pt)[
        Agent 0 reports her #name, $#market.at(key).rankings.first().map(str).join($succ$)$
      ]),
      timetable(market, market.truth.uses), timetable(market, market.lie.uses),
    ),
    kind: image,
    caption: [
      A lie that doubles an agent's uses under RRSD. Agent 1 chooses first, with the delays
      (#market.delays.at(1).map(str).join(", ")). Agent 0 has the delays (#market.delays.at(0).map(str).join(", ")),
      and values the services equally. Dark cells are uses by the agent shown, and pale cells the
      rest of their blocks. The pattern repeats.
    ],
    placement: auto,
  ) <lie-schedules>
]

#otherwise("thm3", "drrsd_ratio", "half")

*Distortion.* Theorem 4 says that RRSD's distortion is $O(sqrt(s))$.
#given(<two-cases>, "linear", "bounded")[
  This is true in two wide cases, which both allow $s >> n$.
]

#result("bounded")[
  + At every horizon, RRSD's distortion is at most $2 n$, and so at most $2 sqrt(s)$ if $s >= n^2$.
  + It is also at most $sqrt(12 (DD + 1) max(2 n DD, s))$, which is below $7 DD sqrt(s)$ if $n <= s$.
  + For $n = s >= 9$ and $g = floor(sqrt(s))$, it can be $g dot min(DD, g)/4$ or more in the limit of
    long horizons.
]

#given(<long-delays>, "thm4", "alg1", "eq2", "eq3", "one_round")[
  With long delays and fewer services Theorem 4 can fail. While her favourite service is
  blocked, the first agent takes others that are worthless to her, and blocks them for everyone. Two steps
  of the paper's proof break (@proof-steps).
]

#result("own-service")[
  For $n <= s$, with every delay equal to $n$, RRSD's distortion can be $n$ at horizons as long as we like.
  This is not $O(sqrt(s))$ if $s = o(n^2)$, even with $s >> n$.
]

#otherwise("thm4", "alg1", "eq2", "eq3", "one_round", "linear", "bounded")
