# Every stage and claim at small sizes, to try a set-up or a change. It writes to results/quick.
version: 1
name: quick
reuse: false
experiments:
  deterministic: {sizes: [2, 3, 4, 8], enumerated_sizes: [2, 3]}
  randomised: {groups: [2, 3, 4, 6], samples: 100}
  incentives: {shards: 1, agents: [2, 5, 13, 40], instances: 20, searches: 2, evaluations: 150}
  distortion: {services: [2, 4, 8, 16], instances: 20, search_agents: [2, 8], evaluations: 150}
  proof_steps: {instances: 20, sizes: [2, 3, 4]}
  derandomised: {agents: [1, 2, 3, 8], block_agents: [3], block_lengths: [0.5, 1.0, 4.0, 8.0], evaluations: 60}
  trivial: {instances: 20, evaluations: 60}
  regret:
    shards: 1
    runs: 10
    decades: 9
    points_per_decade: 1
    gaps: [0.1, 0.2, 0.3]
    delays: [2, 8]
    services: [3, 4]
    random_instances: 1
    counterexample_services: [3, 4]
    evaluations: 15
  misranking: {gaps: [0.2], steps_per_halving: 1, runs: 50}
  ic_regret: {shards: 1, runs: 150, decades: 10, points_per_decade: 1}
  exploration: {small: 20, large: 10, tight_sizes: [2, 5, 17], evaluations: 100}
  hardness: {services: [2, 3], instances: 1}
  delays: {root: 4, samples: 800, floor_delays: [1, 64], instances: 4, hard_delays: [1, 5], search_agents: [3], evaluations: 10}
  topup:
    instances: 4
    hard_delays: [1, 5]
    search_agents: [3]
    evaluations: 10
    markets: 3
    steep_delays: [8, 512]
    runs: 12
    horizons: [1000000]
  optimal: {agents: [1, 16], services: [4, 32, 300], delays: [1, 8], samples: 80}
  quota: {instances: 4, hard_delays: [5], search_agents: [3], evaluations: 10, markets: 3, starved_agents: [4]}
  scarcity: {agents: [4], services_per_agent: [0.5, 1, 2, 8], instances: 2, samples: 10}
  truthful:
    instances: 4
    hard_delays: [1, 5]
    search_agents: [3]
    evaluations: 10
    markets: 3
    runs: 12
    horizons: [1000000000]
    typical_agents: [4]
    typical_instances: 2
  scaling: {shards: 1, services: [4, 16], grid: [2, 3], instances: 1, samples: 30, effort: 0.01, user_services: 8}
  tradeoff: {shards: 1, instances: 3, searches: 1, evaluations: 30, hard_agents: 4}
  gap_free: {markets: 2, surveyed_markets: 10, checked_markets: 1, runs: 2, checked_runs: 12, decades: 8}
  planners: {markets: 2, horizons: [100, 1000]}
  datasets: {samples: 100}
