#import "style.typ": *

= Deterministic policies

#given(<pigeonhole>, "thm1")[
  The paper's Theorem 1 says that every deterministic policy has distortion $Omega(s)$. It is true if delays may
  last the whole horizon, but needs another proof. The printed one says that, of $n - k + 1$ agents, one has at most
  $T/(DD (n - k + 1))$ uses of the top $k$ services. Since $k$ services allow $k T/DD$ uses, a factor $k$ is
  missing. Against a policy that shares everything equally, that adversary forces only the harmonic
  number $H_n$.
]

#result("deterministic")[
  Let $n = s$. At every horizon, each deterministic policy has distortion at least $floor(s/2)$ on
  some instance whose delays all equal $T$. At $T = 1$ it has distortion at least $s H_s$.
]

#proof("deterministic")[
  With delays of $T$, each service is used at most once. For $k < floor(s/2)$, let agents $2 k$ and
  $2 k + 1$ rank service $k$ first. The policy's schedule is now fixed, and in each pair one agent
  does not get that service. Let her value only it, and let everyone else be indifferent. The policy
  earns at most $1/s$ from each service, so at most 1 in all. Giving the $floor(s/2)$ single-minded
  agents their services earns $floor(s/2)$.

  For $T = 1$, let all rank the services in index order. Complete the policy's matching, which can only
  help it. Let the holder of service 0 be indifferent, and give the holder of each service $j > 0$
  top-$j$ rewards, so that her own is worthless to her. The policy earns $1/s$. Moving each of those
  agents up by one service, and giving the last to the indifferent agent, earns $H_s$.
]

#given(<single-round>, "one_shot")[
  In a single round more is true. Amanatidis, Birmpas, Filos-Ratsikas and Voudouris (_A Few Queries Go a Long Way_,
  JAIR 74, 2022) appear to have a bound of the same order. We could not check their statement, and claim no novelty.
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
  So in a single round chance helps a great deal, as the paper says. At long horizons it helps little, though the
  next theorem says nothing of truthfulness or of running time.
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
  The paper's Theorem 5 says that some deterministic policy has distortion $O(s)$ once $T$ is of order
  $n^2 log n$. We judge the policy in its proof, DRRSD, with the proof's bound of $4 n$. Its Lemma 1, on
  balanced sets of orders, holds, and the $n$ cyclic shifts are already such a set. Our
  $P = ceil(4 n^2 ln n)$ orders go round those shifts, and _cyclic DRRSD_ takes just $P = n$. The horizon
  must grow with the delays too. With bounded delays that is a constant factor, and the theorem holds as
  printed. We have not refuted its own statement, that some such policy exists.
]

#result("derandomised")[
  DRRSD earns nothing if every delay exceeds $ceil(T/P)$. If $T >= 4 P DD$, its distortion with our
  orders is at most $4 n$, and so is cyclic DRRSD's.
]

#proof("derandomised")[
  No segment has more than $ceil(T/P)$ steps, so no longer block fits in one. Now let $T >= 4 P DD$, so
  that each segment has at least $ell = floor(T/P) >= 4 DD$ steps. Cut the horizon into windows of
  $ell - DD + 1 >= 3 (ell + 1)/4$ steps. As $T < P (ell + 1)$, there are at most $ceil(4 P/3)$. Take the
  window in which an agent's part of the optimal schedule earns most. Moved to the start of any
  segment, those uses and their blocks fit inside it. She is first in at least $q = floor(P/n)$
  segments, and in each she earns half as much or more, by @charging (a). So the distortion is at most
  $2 ceil(4 P/3)/q$.

  This is at most $4 n$ if $P <= 3 q n/2$. That holds for $P = n$, and also for $P >= 2 n$, since then
  $q >= 2$ and $P < (q + 1) n$. The paper's $P$ is at least $2 n$ for $n >= 2$, and we take $P = 1$ for
  one agent.
]
