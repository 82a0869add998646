#import "style.typ": *

= Deterministic policies

#given(<pigeonhole>, "thm1")[
  The paper's Theorem 1 is true if delays may last the whole horizon, but needs another proof.
  The printed one says that, of $n - k + 1$ agents, one has at most
  $T/(DD (n - k + 1))$ uses of the top $k$ services. Since $k$ services allow $k T/DD$ uses, a factor $k$ is
  missing.
]

#result("deterministic")[
  Let $n = s$. At every horizon, each deterministic policy has distortion at least $floor(s/2)$ on
  some instance whose delays all equal $T$. At $T = 1$ it has distortion at least $s (1 + 1/2 + dots.c + 1/s)$.
]

#proof("deterministic")[
  With delays of $T$, each service is used at most once.
  Give each of $floor(s/2)$ pairs of agents its own first choice. In each
  pair one agent misses it. Let her value only it, and let everyone else be indifferent. Then $W <= 1$, and
  $OPT >= floor(s/2)$.

  For $T = 1$, let all rank the services in index order. Complete the policy's matching, which can only
  help it. Let the holder of service 0 be indifferent, and give the holder of each service $j > 0$
  top-$j$ rewards, so that her own is worthless to her. The policy earns $1/s$. Moving each of those
  agents up by one service, and giving the last to the indifferent agent, earns $1 + 1/2 + dots.c + 1/s$.
]

#given(<single-round>, "one_shot")[
  For a single round, Amanatidis, Birmpas, Filos-Ratsikas and Voudouris (_A Few Queries Go a Long Way_,
  JAIR 74, 2022) appear to have a bound of the order below. We could not check their statement, and claim no novelty.
]

#result("one-shot")[
  Let $n = s$ be even, and $T = 1$. Every deterministic policy has distortion at least $s^2/4 + s/2 + 1$.
]

#proof("one-shot")[
  Everyone ranks service 0 first. Split the agents into $s/2$ pairs, and give each pair a second choice of
  its own. Complete the policy's matching, which can only help it. Let the holder of service 0 be
  indifferent. In each of the $s/2 - 1$ other pairs someone misses her second choice, and we give her top-2
  rewards. The rest value only service 0. The policy earns $1/s$. A better matching gives service 0 to the
  holder's partner, their second choices to the agents with top-2 rewards, and any other service to the
  holder. It earns $1 + (s/2 - 1)/2 + 1/s$.
]

#given(<chance-helps>, "separation", "sharing")[
  So in a single round chance helps, as the paper says. At long horizons it helps little, if we ignore
  truthfulness and running time.
]

#result("time-sharing")[
  Let $N = n s + 1$, $T >= 4 DD N$ and $tau = floor(T/(2 N)) - DD + 1$. For every random policy there is a
  deterministic one whose distortion, on every instance, is at most 4 times what the random one has with
  the same rewards and delays at the horizon $tau$.
]

#proof("time-sharing")[
  Given the reports, count how often a schedule uses each of the $n s$ pairs. By Carathéodory's theorem,
  the random policy's expected counts at the horizon $tau$ are a mixture of the counts of $N$ schedules,
  with weights $w_k$. Play the $k$th of them in $ceil(N w_k)$ segments of $tau + DD - 1$ steps, so that its
  blocks end inside. There are at most $2 N$ segments, and they fit. Whatever the rewards, this earns at
  least $N W_tau$, where the subscript gives the horizon. Since $tau > DD$, we have
  $T < 2 N (tau + DD) < 4 N tau$. So $4 N$ windows of $tau$ steps cover the horizon, and in each the optimal
  schedule earns at most $OPT_tau$.
]

#given(<balanced-orders>, "lemma1", "thm5")[
  We judge the paper's Theorem 5 by the policy in its proof, DRRSD. The $n$ cyclic shifts are a balanced
  set of orders, as its Lemma 1 requires. Our
  $P = ceil(4 n^2 ln n)$ orders go round those shifts, and _cyclic DRRSD_ takes just $P = n$. The horizon
  must grow with the delays too. With bounded delays that is a constant factor, and the theorem holds as
  printed. We have not refuted its own statement, that some such policy exists.
]

#result("derandomised")[
  DRRSD earns nothing if every delay exceeds $ceil(T/P)$. If $T >= 4 P DD$, its distortion with our
  orders is at most $4 n$, and so is cyclic DRRSD's.
]

#proof("derandomised")[
  No segment has more than $ceil(T/P)$ steps, so no longer block fits in one. If $T >= 4 P DD$, each agent's
  best stretch of the optimal schedule fits into any segment. In the segments in which she is first, she earns half
  as much or more, by @charging (a). Coq's `drrsd_distortion` has the calculation for $P = n$ and for $P >= 2 n$, which
  covers our orders, since we take $P = 1$ for one agent.
]
