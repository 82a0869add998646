# The verdicts that the text was written for. Under any other, what rests on the claim is left out.
# A claim that is not listed here appears only in the tables of verdicts and of evidence.
written_for:
  reproduced: [lemma1, spaced, thm6iii, half, linear, learning, floor, bounded, phased, phased_ic,
    tiered, hybrid, topup, topup_online, turns, sharing, one_shot, optimal, quota, gap_free]
  corrected: [thm1, separation, thm2, alg1, eq2, thm5, appC, explore_length]
  counterexample: [thm3, drrsd_ratio, thm4, eq3, one_round, thm6i, thm6ii]
  untestable: [thm7]

# Our results, in the order of the article and then of the supplement, which gives their numbers.
#   claims    the claims that test it; it is withheld unless each has the verdict written for
#   rests_on  further claims that its proof needs
#   coq       the theorems of proofs/ that state it; `remark` says where they fall short of the text
article:
  half:
    name: no lie more than doubles utility
    claims: [half]
    coq: [rrsd_half_truthful, drrsd_half_truthful]
    remark: DRRSD only with cyclic shifts
  crowded-liar:
    name: a lie that nearly doubles utility
    claims: [thm3, drrsd_ratio]
    coq: [rrsd_lie_nearly_doubles]
    remark: RRSD only, and up to an arbitrarily small error in the ratio
  bounded:
    name: RRSD's distortion
    claims: [linear, bounded]
    coq: [rrsd_distortion, rrsd_distortion_root, rrsd_distortion_tight]
  own-service:
    name: long delays
    claims: [thm4]
    coq: [rrsd_distortion_reaches_n, paper_theorems_3_and_4_fail]
    remark: with delays of at most n
  optimal:
    name: the best distortion
    claims: [optimal]
    rests_on: [floor, topup, phased, linear, bounded]
    coq: [policy_floor_everywhere, coin_truthful, coin_distortion, coin_distortion_services,
      coin_distortion_root]
  quota:
    name: quota RSD
    claims: [quota]
    rests_on: [topup, phased, linear, bounded]
    coq: [quota_feasible, quota_truthful]
    remark: only part (a)
  open-shop:
    name: greedy exploration
    claims: [thm6iii, explore_length]
    coq: [greedy_exploration]
    remark: not its last sentence
  linear-regret: {name: linear regrets, claims: [thm6i, thm6ii]}
  learning-bound:
    name: with a known gap, regret is logarithmic
    claims: [learning, phased_ic, topup_online]
    rests_on: [half]
  gap-free: {name: learning without the gap, claims: [gap_free]}
  top-k: {kind: Lemma, name: top-k rewards suffice}
  triangle: {kind: Lemma, name: a triangular sum}
  charging: {kind: Lemma, name: charging, rests_on: [half]}
  phased:
    name: phased RRSD
    claims: [phased]
    rests_on: [linear, bounded]
    coq: [phased_truthful, phased_distortion, phased_distortion_root]
  stale: {kind: Lemma, name: few services go stale, rests_on: [topup]}
  topup:
    name: top-up RSD
    claims: [topup]
    coq: [topup_truthful, topup_distortion, topup_distortion_2nb]
    remark: not the bound ns
  floor:
    name: long delays defeat every policy
    claims: [floor]
    coq: [policy_floor]
supplement:
  deterministic:
    name: deterministic policies
    claims: [thm1]
    coq: [deterministic_floor]
    remark: the first bound, with delays of at most T
  one-shot: {name: a single round, claims: [one_shot]}
  time-sharing: {name: time sharing, claims: [sharing, separation]}
  derandomised:
    name: DRRSD's distortion
    claims: [thm5]
    coq: [drrsd_distortion]
    remark: the upper bound, for P = n or P ≥ 2n cyclic shifts
  proof-steps: {name: the steps of Theorem 4's proof, claims: [alg1, eq2, eq3, one_round]}
  turns:
    name: turns
    claims: [turns]
    coq: [turns_truthful, turns_distortion]
    remark: the first assumes truthfulness under every draw, and the second that only the order is random
  tiered: {name: tiered RSD, claims: [tiered]}
  lottery:
    name: no logarithm
    claims: [optimal]
    rests_on: [tiered, floor, topup, phased, linear, bounded]
  hybrid: {name: hybrid RSD, claims: [hybrid], rests_on: [phased]}
  unbounded: {name: simple mechanisms}
  capped: {name: caps, rests_on: [half]}
  prices: {name: rankings alone}
