# Other configs are merged into this one. docs/pipeline.md explains the keys.
version: 1
name: full
seed: 2022

datasets: []      # your files: paths, or {path, name, layout, delays, horizon, …}
mechanisms: []    # your mechanisms: file.py:function, or {path, name}
planners: []      # your online planners, in the same two forms
compare: null     # the built-in mechanisms that comparisons run and show; null is all of them
reuse: true       # whether another config may copy committed evidence that it would only repeat
openshop: null    # a folder of open-shop instances, with an optima.csv

# Each experiment is the folder of that name in workflow/experiments.
# `shards` only splits its tasks into jobs; no result depends on it.
experiments:
  introduction:
    shards: 1
  deterministic:
    shards: 1
    sizes: [2, 3, 4, 5, 8, 16, 32, 64]
    enumerated_sizes: [2, 3, 4, 5]
  randomised:
    shards: 1
    groups: [2, 3, 4, 6, 8, 12, 16]
    samples: 500
  incentives:
    shards: 2
    agents: [2, 3, 5, 8, 13, 20, 40, 80]
    instances: 300
    searches: 10
    evaluations: 8000
  distortion:
    shards: 1
    services: [2, 4, 8, 16, 32, 64, 128, 256]
    instances: 300
    search_agents: [1, 2, 3, 4, 8, 40]
    evaluations: 2000
  proof_steps:
    shards: 1
    instances: 200
    sizes: [2, 3, 4, 5, 6, 7, 8]
  derandomised:
    shards: 1
    agents: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]
    block_agents: [3, 6]
    block_lengths: [0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 8.0, 16.0]  # T / (P · longest delay)
    evaluations: 1000
  trivial:
    shards: 1
    instances: 200
    evaluations: 1000
  regret:
    shards: 2
    runs: 100
    decades: 11  # horizons run from 100 to 10^decades
    points_per_decade: 2
    gaps: [0.05, 0.07, 0.1, 0.14, 0.2, 0.3]
    delays: [2, 4, 8, 16]
    services: [3, 4, 5, 6]
    agents: [2, 4, 9, 16, 25]  # each with as many services
    random_instances: 3  # evenly spaced rewards, shuffled for each agent
    random_size: [3, 4]  # their agents and services
    random_delay: 4  # their longest delay
    counterexample_services: [3, 4, 6]
    evaluations: 200
  misranking:
    shards: 1
    gaps: [0.05, 0.1, 0.2]
    horizon: 10000000
    steps_per_halving: 2
    runs: 400
  ic_regret:
    shards: 2
    runs: 400
    decades: 11
    points_per_decade: 2
  exploration:
    shards: 1
    small: 300
    large: 100
    tight_sizes: [2, 3, 5, 9, 17, 33]
    evaluations: 3000
  hardness:
    shards: 1
    services: [2, 3, 4, 5, 6]
    instances: 3
    nodes: 200
  delays:
    shards: 1
    root: 16  # the headline has n = s = root²
    samples: 8000  # at delay 1; longer delays need fewer
    floor_delays: [1, 4, 16, 64, 256]
    instances: 100
    hard_delays: [1, 2, 3, 5, 16]
    search_agents: [1, 3, 6]
    evaluations: 600
  topup:
    shards: 1
    instances: 100  # random ones, on which each bound is checked
    hard_delays: [1, 2, 3, 5, 16]  # the longest delays of the hard families
    search_agents: [1, 3, 6]  # the most agents in each search
    evaluations: 400  # of each search
    markets: 60  # random ones with short delays, on which every lie is tried
    steep_delays: [8, 64, 512, 4096, 32768, 262144]  # the longest delays of the steep ladders
    runs: 20  # of BRRSD
    horizons: [1000000, 2000000]  # BRRSD's
  optimal:
    shards: 1
    agents: [1, 4, 16, 256]  # every combination of these three lists is a size
    services: [2, 4, 16, 256, 1024]
    delays: [1, 4, 32]  # the longest
    samples: 160  # for each mechanism on each instance
  quota:
    shards: 1
    instances: 50  # random ones, on which each bound is checked
    hard_delays: [1, 2, 5, 16]  # the longest delays of the hard families
    search_agents: [2, 4, 8]  # the most agents in each search
    evaluations: 600  # of each search
    markets: 40  # random ones with short delays, on which every lie is tried
    starved_agents: [2, 4, 8, 16]  # the sizes of its worst known family
  scarcity:
    shards: 1
    agents: [4, 16]  # n
    services_per_agent: [0.5, 1, 1.5, 2, 3, 4, 8]  # s/n
    instances: 6  # markets of each shape, kind of delay and kind of reward
    samples: 30  # draws on each market
  truthful:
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
  scaling:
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
  tradeoff:
    shards: 1
    instances: 30  # typical markets
    searches: 1  # for each mechanism, goal and number of agents
    evaluations: 1200  # of each search; fewer for most mechanisms
    hard_agents: 40  # the largest members of the hard families
  gap_free:
    shards: 1
    wide_size: [3, 4]  # agents and services of the markets with evenly spaced rewards
    sizes: [[3, 3], [4, 8], [10, 20]]  # and of the ordinary ones, with Dirichlet rewards
    longest_delay: 5
    markets: 20  # of each size, on which the regret is measured
    runs: 5  # for each of them, at each horizon
    surveyed_markets: 200  # on which only the length of exploration is found
    checked_markets: 4  # on which the two bounds are checked
    checked_runs: 30  # for each of those, at each horizon
    decades: 12  # horizons run from 1,000 to 10^decades
  planners:  # runs only if the key `planners` above names one
    shards: 1
    wide_size: [3, 4]  # the markets are built as for gap_free
    sizes: [[4, 8]]
    longest_delay: 5
    markets: 8  # of each size
    runs: 2  # for each of them, at each horizon
    horizons: [100, 1000, 10000]  # every step of a planner is played
  datasets:
    shards: 1
    samples: 1000
  openshop:
    shards: 1
    exact_size: 5
