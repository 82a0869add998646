#import "style.typ": *

= The model <model>

There are $n$ agents, $s$ services and $T$ steps, all counted from 0. At each step the planner gives
each agent at most one service. A _use_ of service $j$ by agent $i$ earns her the reward
$mu_(i j) >= 0$, and each agent's rewards sum to 1. It also occupies the service for
a _block_ of $D_(i j)$ steps, starting with the step of the use. Two blocks of one service may
not overlap. The agent herself is free again at the next step, and a block may run past $T$. The
_delays_ $D_(i j)$ are public, and $DD$ is the longest. The paper assumes $s >> n$, since dummy services
can be added, and its lower bounds take $n = s$.

A _policy_, or mechanism, maps the delays and the reported rankings to a schedule, perhaps at random.
Write $W$ for its expected _welfare_, the sum of all rewards, when everyone tells
the truth, and $OPT$ for the greatest welfare of any schedule. Its _distortion_ is the greatest value of
$OPT/W$ over instances, delays included. Its _incentive ratio_ is the least value, over instances and agents, of
an agent's expected utility when she tells the truth, divided by that under her best report.
A policy whose incentive ratio is 1 is _truthful_. It is _truthful under every draw_ if no lie would pay even
an agent who knew its random choices.

In _random serial dictatorship_ (RSD), the agents are put in a random order and each takes her favourite
free service. The paper's main mechanism, _repeated RSD_ (RRSD), draws one order for the whole horizon. Each
agent goes down her ranking, and takes each service at every step at which it still fits, earliest first.
_DRRSD_ derandomises this: it cuts the horizon into $P$ segments, and runs RRSD in each under a fixed order.
The paper also discusses _step-by-step
RSD_, which repeats RSD at every step in one order, and _spaced RSD_, which does so once every $DD$ steps.

`docs/errata.md` lists our readings of the paper. Two matter most. An agent accepts every service that she
ranks, even one worth 0 to her; tiny rewards instead of 0 give nearly the same ratios. And we read the maximum
in Definition 3, which is always 1, as a minimum.
