#import "style.typ": *

#pad(x: 1cm, y: 0.5em)[
  #set text(size: 9.5pt)
  *Abstract.* In sequential blocked matching, a planner who sees only rankings shares $s$ services
  among $n$ agents for $T$ steps, and each use blocks its service for a delay of up to $DD$ steps.
  _Distortion_ is the factor by which welfare falls short of the best possible.
  We replicate Bishop, Chan, Mandal and Tran-Thanh (AAAI 2022) by proof, exact computation and simulation.
  #given(<abstract-paper>, "thm3", "half", "thm4", "linear", "bounded", "thm1", "sharing")[
    Their mechanism, RRSD, has the stated distortion $O(sqrt(s))$ if delays are bounded and $n <= s$, or if
    $s >= n^2$, but not in general. It is approximately truthful, with the ratio $1/2$ in place of $1 - 1/e$.
    At long horizons, their deterministic lower bound needs long delays.
  ]
  #given(<abstract-best>, ..run.results.lottery.rests_on)[
    We show that for $s >= 2$ and $T >= DD$ the best distortion of any mechanism is
    $Theta(min(n, s DD, sqrt(s + n DD)))$, and that a truthful one attains it.
  ]
  #given(<abstract-advice>, when: advised)[
    For practice we advise the truthful _quota RSD_, and report where it loses.
  ]
  #given(<abstract-learning>, "learning", "thm6i", "thm6ii", "thm6iii", "gap_free")[
    The paper's learning method is sound, and its exploration is a 2-approximation, but its regret bounds hold only
    against weaker benchmarks. It also needs the smallest gap between rewards, and on
    ordinary markets exploration can outlast the horizon. A standard change repairs this, but its regret grows
    about as $T^(2 slash 3)$.
  ]
  Coq checks RRSD's bounds, and the best distortion up to a logarithm.
]
