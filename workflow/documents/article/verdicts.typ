#import "style.typ": *

// What survives of one of the paper's claims may be a claim of ours, with a verdict of its own.
#let repairs = (
  thm3: ("half",),
  drrsd_ratio: ("half",),
  thm4: ("linear", "bounded"),
  thm6i: ("learning",),
  thm6ii: ("half", "learning"),
)
#let in-short(row) = given(
  label("in-short-" + row.claim),
  ..repairs.at(row.claim, default: ()),
  unbroken(row.survives),
)

= What holds in the paper <method>

In @papers-claims, _reproduced_ means that a claim held on
everything that we tried. _Corrected_ means that the statement or
its proof needs a stated repair, under which it held. _Counterexample_ means that a family of instances
contradicts it as printed. We contradict the paper only with a _certificate_: a file of instances that a
separate program replays in exact fractions.

#figure(
  ruled(
    (1fr, auto, 1fr),
    ([Claim], [Verdict], [In short]),
    run.claims
      .filter(row => row.source != "ours")
      .map(row => ([_#row.title._ #unbroken(row.statement)], row.verdict, in-short(row))),
  ),
  caption: [
    The paper's claims. The proof of Theorem 4 passes to an instance without blocking, the unblocked
    instance. @learning defines the terms of Theorem 6.
  ],
  placement: auto,
) <papers-claims>

#given(<two-readings>, "thm1", "thm2", "thm4", "bounded", "separation", "sharing")[
  #block(breakable: false)[
    *Two readings of the delays.* The paper calls $DD$ the "maximal blocking delay possible", which may be read
    as a constant, while its Definition 2 takes the worst case over all delays. At $n = s$ and long horizons,
    its Theorems 1 and 4 need opposite readings.
    - _If $DD$ is a constant,_ RRSD has distortion $O(sqrt(s))$, as Theorem 4 says. But a deterministic policy
      can then play RRSD's draws one after another, and reach $O(sqrt(s))$ too (@time-sharing). So Theorem 1 does not hold.
    - _If delays may last the whole horizon,_ Theorem 1 holds, by a new proof (@deterministic), and Theorem 4
      does not (@own-service).
  ]
  Theorem 2 holds under both readings. In a single round
  Theorems 1, 2 and 4 hold.
]

#given(<appendix-c>, "appC")[
  Appendix C is right that step-by-step RSD can be manipulated. Its printed delays look like
  a misprint: with the rows $(2, 2, 1)$, $(1, 2, 1)$ and $(1, 1, 1)$, both of its tables and its whole argument hold.
]

#otherwise("thm1", "thm2", "separation", "sharing", "one_shot", "thm5", "lemma1", "appC", "spaced", "thm7")

#include "offline.typ"
