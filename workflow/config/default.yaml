# Other configs are merged into this one. docs/pipeline.md has an example.
version: 1  # of the config's format
name: full  # any other name moves the run to results/<name>/
seed: 2022  # each task's seed derives from this and from the task

datasets: []      # your files: paths, or {path, name} with any option of sbm.load
mechanisms: []    # your mechanisms: file.py:function, or {path, name}
planners: []      # your online planners, in the same two forms
compare: null     # the built-in mechanisms that comparisons run and show; null is the usual ones
figures:          # the style of every figure
  width: 7.2      # in inches
  font_size: 9    # in points
  formats: [png, pdf]  # or svg; a run also writes the PNG and PDF that its documents need
reuse: true       # whether another config may copy committed evidence that it would only repeat
openshop: null    # a folder of open-shop instances, with an optima.csv

# Each experiment is the folder of that name in workflow/experiments.
# `shards` only splits its tasks into jobs; no result depends on it.
experiments:
  introduction:  # the worked example
    shards: 1
  deterministic:  # Theorem 1
    shards: 1
    sizes: [2, 3, 4, 5, 8, 16, 32, 64]  # n = s, for the adversaries
    enumerated_sizes: [2, 3, 4, 5]  # the sizes at which the best policy is found exactly
  randomised:  # Theorem 2
    shards: 1
    groups: [2, 3, 4, 6, 8, 12, 16]  # the family has this many groups, each of as many agents
    samples: 500  # draws behind each expected welfare
  incentives:  # Theorem 3
    shards: 2
    agents: [2, 3, 5, 8, 13, 20, 40, 80]  # in the families on which a lie pays
    instances: 300  # small random instances
    searches: 10  # each from its own random start
    evaluations: 8000  # instances that each search tries
  distortion:  # Theorem 4
    shards: 1
    services: [2, 4, 8, 16, 32, 64, 128, 256]  # in the hard families
    instances: 300  # small random instances
    search_agents: [1, 2, 3, 4, 8, 40]  # one search for each number of agents
    evaluations: 2000  # instances that each search tries
  proof_steps:  # the steps of Theorem 4's proof
    shards: 1
    instances: 200  # small random instances
    sizes: [2, 3, 4, 5, 6, 7, 8]  # n = s, in the hard family
  derandomised:  # Theorem 5
    shards: 1
    agents: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]  # for which DRRSD's set of orders is checked
    block_agents: [3, 6]  # for which the length of a segment is varied
    block_lengths: [0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 8.0, 16.0]  # T / (P · longest delay)
    evaluations: 1000  # instances that each search tries
  trivial:  # the paper's tables, and spaced RSD
    shards: 1
    instances: 200  # small random instances
    evaluations: 1000  # instances that each search tries
  regret:  # BRRSD's regret
    shards: 2
    runs: 100  # for each point of a curve
    decades: 11  # horizons run from 100 to 10^decades
    points_per_decade: 2  # horizons for each factor of ten
    gaps: [0.05, 0.07, 0.1, 0.14, 0.2, 0.3]  # one curve for each gap between rewards
    delays: [2, 4, 8, 16]  # one for each delay
    services: [3, 4, 5, 6]  # one for each number of services
    agents: [2, 4, 9, 16, 25]  # each with as many services
    random_instances: 3  # evenly spaced rewards, shuffled for each agent
    random_size: [3, 4]  # their agents and services
    random_delay: 4  # their longest delay
    counterexample_services: [3, 4, 6]  # in the family that breaks the printed bound
    evaluations: 200  # instances tried by the search for a costly wrong ranking
  misranking:  # the chance that BRRSD learns a wrong ranking
    shards: 1
    gaps: [0.05, 0.1, 0.2]  # between neighbouring rewards
    horizon: 10000000  # at which the repeats are varied
    steps_per_halving: 2  # points each time the repeats are halved
    runs: 400  # for each point
  ic_regret:  # what a lie gains under BRRSD
    shards: 2
    runs: 400  # for each point of a curve
    decades: 11  # horizons run from 10,000 to 10^decades
    points_per_decade: 2  # horizons for each factor of ten
  exploration:  # the open-shop 2-approximation
    shards: 1
    small: 300  # random instances that are solved exactly
    large: 100  # those that are compared with a lower bound
    tight_sizes: [2, 3, 5, 9, 17, 33]  # of the families on which the greedy does worst
    evaluations: 3000  # instances that each search tries
  hardness:  # Theorem 7
    shards: 1
    services: [2, 3, 4, 5, 6]  # the sizes that the exact solver is given
    instances: 3  # of each size
    nodes: 200  # that it may search
  delays:  # how distortion depends on the longest delay
    shards: 1
    root: 16  # the headline has n = s = root²
    samples: 8000  # at delay 1; longer delays need fewer
    floor_delays: [1, 4, 16, 64, 256]  # the longest delays at which the floor is checked
    instances: 100  # small random instances on which the bounds are checked
    hard_delays: [1, 2, 3, 5, 16]  # the delays of the hard families
    search_agents: [1, 3, 6]  # searches for each number of agents
    evaluations: 600  # instances that each search tries
  topup:  # top-up RSD
    shards: 1
    instances: 100  # random ones, on which each bound is checked
    hard_delays: [1, 2, 3, 5, 16]  # the longest delays of the hard families
    search_agents: [1, 3, 6]  # the most agents in each search
    evaluations: 400  # of each search
    markets: 60  # random ones with short delays, on which every lie is tried
    steep_delays: [8, 64, 512, 4096, 32768, 262144]  # the longest delays of the steep ladders
    runs: 20  # of BRRSD
    horizons: [1000000, 2000000]  # BRRSD's
  optimal:  # the best distortion at every size
    shards: 1
    agents: [1, 4, 16, 256]  # every combination of these three lists is a size
    services: [2, 4, 16, 256, 1024]  # s
    delays: [1, 4, 32]  # the longest
    samples: 160  # for each mechanism on each instance
  quota:  # quota RSD
    shards: 1
    instances: 50  # random ones, on which each bound is checked
    hard_delays: [1, 2, 5, 16]  # the longest delays of the hard families
    search_agents: [2, 4, 8]  # the most agents in each search
    evaluations: 600  # of each search
    markets: 40  # random ones with short delays, on which every lie is tried
    starved_agents: [2, 4, 8, 40]  # the sizes of its worst known family
  scarcity:  # the comparison over s/n
    shards: 1
    agents: [4, 16]  # n
    services_per_agent: [0.5, 1, 1.5, 2, 3, 4, 8]  # s/n
    instances: 6  # markets of each shape, kind of delay and kind of reward
    samples: 30  # draws on each market
  truthful:  # phased, hybrid and tiered RSD
    shards: 1
    instances: 50  # random ones, on which each bound is checked
    hard_delays: [1, 2, 3, 5, 16]  # the longest delays of the hard families
    search_agents: [1, 3, 6]  # the most agents in each search
    evaluations: 300  # of each search
    markets: 20  # random ones with short delays, on which every lie is tried
    runs: 30  # of BRRSD
    horizons: [10000000, 1000000000, 100000000000]  # BRRSD's
    typical_agents: [4, 8, 16]  # n, in the price of truthfulness
    typical_instances: 8  # markets of each of its shapes
  scaling:  # distortion as markets grow
    shards: 1
    services: [4, 8, 16, 32, 64, 128, 256]  # s
    agents: null  # n in the random markets; null is s/2, and s in the grid
    longest_delay: 5  # in the random markets
    horizon: 120  # of the random markets
    grid: [2, 4, 8, 16, 32]  # the heat maps' values of s and of the delay
    instances: 3  # markets of each size
    samples: 100  # draws on each market
    effort: 0.04  # of the optimum's bracket
    user_services: 32  # your mechanisms run up to this size
  tradeoff:  # the table of distortion and incentive ratio
    shards: 1
    instances: 30  # typical markets
    searches: 1  # for each mechanism, goal and number of agents
    evaluations: 1200  # of each search; fewer for most mechanisms
    hard_agents: 40  # the largest members of the hard families
  gap_free:  # learning without the gap
    shards: 1
    wide_size: [3, 4]  # agents and services of the markets with evenly spaced rewards
    sizes: [[3, 3], [4, 8], [10, 20]]  # and of the ordinary ones, with Dirichlet rewards
    longest_delay: 5  # in every market
    markets: 20  # of each size, on which the regret is measured
    runs: 5  # for each of them, at each horizon
    surveyed_markets: 200  # on which only the length of exploration is found
    checked_markets: 4  # on which the two bounds are checked
    checked_runs: 30  # for each of those, at each horizon
    decades: 12  # horizons run from 1,000 to 10^decades
  planners:  # runs only if the key `planners` above names one
    shards: 1
    wide_size: [3, 4]  # the markets are built as for gap_free
    sizes: [[4, 8]]  # of the ordinary markets
    longest_delay: 5  # in every market
    markets: 8  # of each size
    runs: 2  # for each of them, at each horizon
    horizons: [100, 1000, 10000]  # every step of a planner is played
  datasets:  # runs only if the key `datasets` above names a file
    shards: 1
    samples: 1000  # draws behind each expected welfare
  openshop:  # runs only if the key `openshop` above names a folder
    shards: 1
    exact_size: 5  # the largest that the exact solver is given
