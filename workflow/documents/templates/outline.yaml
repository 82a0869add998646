# The report's chapters, in order. `parts` names claims, sections or whole experiments, and may name
# some that a run lacks. One that is named nowhere goes to `papers-claims` or `our-claims`.
chapters:
  - id: distortion-and-incentives
    heading: Tables of distortion and incentive ratio
    parts: [summary, thm4, thm3, tradeoff]
  - id: brrsd-regret
    heading: How BRRSD's regret scales
    parts: [thm6i, learning, ordinary_markets, thm6ii, gap_free, misranking, planners]
  - id: open-shop
    heading: The open-shop 2-approximation
    parts: [thm6iii, explore_length, openshop]
  - id: papers-claims
    heading: The paper's other claims
    parts: []
  - id: our-claims
    heading: Our own claims
    parts: [optimal, quota, scarcity, floor, half, linear, bounded]
  - id: your-data
    heading: Your data
    parts: [datasets]
  - id: other-mechanisms
    heading: Mechanisms that we do not advise, and more comparisons
    parts: [topup, truthful, headline, scaling]
    folded: true  # and of its claims' tests only the files are named
# These figures and tables only tally searches and fits, so they are folded away. A folded
# table is only named.
tallies:
  - half_attack
  - linear_attack
  - bounded_attack
  - quota_attack
  - quota_attack
  - spaced_truthful
  - regret_fits
  - appC_gain
  - appC_repairs
  - hard_distortions
  - hard_ratios
