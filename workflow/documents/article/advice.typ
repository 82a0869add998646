#import "style.typ": *

#heading(if advised [The mechanism that we advise: quota RSD] else [Quota RSD]) <advice>

Top-up RSD leaves services idle when they are plentiful, and phased RRSD lets early agents take all that they
can. *Quota RSD* moves between the two.
It draws an order and phases, and gives each agent a _quota_ $q$ that no report affects.
She goes down her ranking, and each service makes top-up RSD's offer $m$.
- If $m >= q$, the service tops her up to $m$ uses.
- Otherwise she takes it at those of her phased steps at which it fits, earliest first, until she has $q$ uses in all.
With $q = 0$ this is top-up RSD, and with $q = T$ it is phased RRSD. If $s <= n$, our default is $q = 0$.
Otherwise let $U = sum_j ceil(T/D_(i j))$, the uses that all services could supply at her delays. Her default
quota is her share of them, $min(T, ceil(U/n))$, and the first agent in the order gets at least $ceil(min(T, U)/8)$.
#given(<taking-turns>, "turns")[
  It stays truthful if the order rotates over time (@turns).
]

#let market = examples.quota
#let listed(numbers) = numbers.map(str).join(", ", last: " and ")
#let total(uses) = uses.flatten().len()
*An example* (@worked). Two agents both rank three services $0 succ 1 succ 2$, and $T = #market.horizon$. Agent 0
is first. Her delays are #listed(market.delays.at(0)), so the services offer her #listed(market.offers.at(0))
uses, and her quota is #market.quotas.at(0). Every offer is below it, so she takes phased steps:
#total(market.uses.at(0).at(0)) of service 0, with phase #market.phases.at(0).at(0), and then
#total(market.uses.at(0).at(1)) of service 1, with phase #market.phases.at(0).at(1). Agent 1 has the delays
#listed(market.delays.at(1)), and the quota #market.quotas.at(1). Her offers are
#listed(market.offers.at(1)). She takes service 1 at her phased steps #listed(market.uses.at(1).at(1)). The offer of
service 2 reaches her quota, so it tops her up to #total(market.uses.at(1)) uses. The agents get
#listed(market.uses.map(total)) uses, where RRSD gives them #listed(market.rrsd.map(total)).

#figure(
  timetable(market, market.uses),
  kind: image,
  caption: [The example's uses (dark), and the rest of their blocks (pale).],
) <worked>

#result("quota")[
  + Quota RSD is truthful under every draw, for any quotas that no report affects.
  + With the default quotas and $s > n$, let $kappa = min(n, max(1, n DD/s))$. Its distortion is at most
    $3.17 n min(kappa, 8)$, and at most $9 kappa DD sqrt(s)$.
  + With the default quotas and $s <= n$, its distortion is at most $43 H Phi$.
]

#given(<quota-compared>, "quota", "optimal", "linear", "bounded")[
  With bounded delays and $n <= s$, its distortion is the paper's $O(sqrt(s))$.
  With long delays the coin has the better rate.
  At any practical size with $s > 3$, RRSD has the better proved bound.
]
#given(<worst-loss>, "linear")[
  With up to #measured("tradeoff", "crowd") agents and very long delays, quota RSD's distortion reaches
  #box(measured("tradeoff", "quota_worst")), where RRSD's is at most #measured("tradeoff", "rrsd_bound").
]
#given(<quota-attacked>, "quota")[
  For $s > n$ we measured at least #box[#measured("quota", "worst")$n$], at
  #measured("quota", "worst_at") and $DD$ = #measured("quota", "worst_delay").
]

#let found = measured.with("advice")
#given(<gains-and-losses>, when: compared)[
  *Gains and losses.* We compared welfare on #found("cases") kinds of random market, with #found("agents") agents,
  $s/n$ from #found("shapes"), and various delays and rewards (@gains and @scarcity). The rivals include our
  truthful _hybrid RSD_ (@hybrid), and our untruthful _draft_, in which the agents take turns to claim one service at every step at
  which it fits.

  #tabulated(
    "quota_gains",
    (
      ("rival", [Rival]), ("least", [Least]), ("median", [Median]), ("most", [Most]),
      ("ahead", [Kinds won]), ("behind", [Kinds lost]),
    ),
  )[
    Quota RSD's welfare divided by each rival's, over the kinds of market. Each kind has #found("markets") markets, with
    $T$ = #found("horizon") and delays up to #found("delay"). A win or a loss is by two standard errors.
  ] <gains>

  #plot("scarcity_overview")[
    Left: mean distortion, against an upper bound on $OPT$, with bands of two standard errors.
    Right: each mechanism's welfare on the kind that suits it least, as a share of the best truthful one's.
  ] <scarcity>
]
#given(<advice-given>, when: advised)[
  We advise quota RSD because it earned most on average among the truthful mechanisms.
  On the kind that suits it least it earned #found("kept") as much as the best of them, and no other truthful one kept more than
  #found("rival_kept").
]
#given(<other-advice>, when: not advised)[

  *This run's advice.* #run.advice.join(" ")
]
#given(<largest-loss>, when: compared)[
  Against the better of top-up RSD and phased RRSD, it does worst at #found("worst_at"). _Slow favourites_
  are those with an agent's longest delays, and _peaked_ rewards lie mostly on a few services.
]
#given(<price-of-truth>, when: compared and found("over_draft") != lacking and float(found("over_draft")) < 1)[

  With the mechanisms that we know, truthfulness is not free on typical markets. At the median, quota RSD
  earns only #found("over_draft") times what the draft does. The draft, though, has no bound on its distortion
  or on what a lie can gain (@unbounded).
]
#otherwise("quota", "turns")
