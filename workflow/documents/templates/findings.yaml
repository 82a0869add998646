# The report's main findings. Each is shown only if claims.csv has all the verdicts that it rests on.
# Its text may use a claim's quotes, as {claim[quote]}.
- verdicts: {thm4: counterexample, bounded: reproduced, linear: reproduced, thm3: counterexample, half: reproduced}
  link: distortion-and-incentives
  headline: Distortion and incentive ratio.
  text: >-
    RRSD's distortion is O(√s), as the paper says, with bounded delays and n ≤ s, or once s ≥ n².
    Otherwise long delays can make it n. Its incentive ratio is 1/2, where the paper has 1 − 1/e.
- verdicts: {thm6i: counterexample, thm6ii: counterexample, learning: reproduced, gap_free: reproduced}
  link: brrsd-regret
  headline: BRRSD's regret.
  text: >-
    Both printed bounds rest on those two guarantees, and fail with them. The method stands: against
    RRSD with the true rankings, regret is at most of order log T / Δ², where Δ is the smallest gap
    between an agent's rewards. But on ordinary {ordinary_markets[size]} markets Δ is so small that
    {ordinary_markets[exploring]} were still being explored at T = {ordinary_markets[horizon]}. Exploring
    for a time set by T alone needs no gap, but the regret then grows about as T^(2/3).
- verdicts: {thm6iii: reproduced}
  link: open-shop
  headline: The open-shop 2-approximation.
  text: >-
    It holds as stated. The makespan of BRRSD's greedy exploration was at most {thm6iii[small]} times the shortest on
    {thm6iii[count]} small random inputs, and {thm6iii[tight]} times on a nearly tight family.
- verdicts: {thm1: corrected, thm2: corrected, sharing: reproduced}
  link: papers-claims
  headline: The lower bounds.
  text: >-
    Both stand, with repaired proofs. At n = s and long horizons, the deterministic Ω(s) needs long
    delays, so it and RRSD's O(√s) need opposite assumptions on the delays.
- verdicts: {optimal: reproduced}
  link: optimal
  headline: Every size.
  text: >-
    With s ≥ 2 and delays up to D̃ ≤ T, the best distortion is Θ(min(n, sD̃, √(s + nD̃))), and a truthful lottery
    attains it. That is the paper's √s when nD̃ ≤ s ≤ n². With bounded delays RRSD is optimal up to a
    constant.
