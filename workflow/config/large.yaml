# More instances and deeper searches, in shards for a cluster. It writes to results/large.
version: 1
name: large
experiments:
  incentives: {shards: 16, agents: [2, 3, 5, 8, 13, 20, 40, 80, 160], instances: 5000, searches: 64, evaluations: 50000}
  distortion: {shards: 4, instances: 5000, search_agents: [1, 2, 3, 4, 6, 8, 16, 40], evaluations: 40000}
  proof_steps: {instances: 5000}
  derandomised: {shards: 4, block_agents: [3, 6, 12], evaluations: 20000}
  trivial: {shards: 2, instances: 5000, evaluations: 20000}
  regret: {shards: 8, runs: 1000, points_per_decade: 4, random_instances: 12, evaluations: 2000}
  misranking: {shards: 3, steps_per_halving: 4, runs: 10000}
  ic_regret: {shards: 4, runs: 4000, points_per_decade: 4}
  exploration: {shards: 8, small: 5000, large: 2000, tight_sizes: [2, 3, 5, 9, 17, 33, 65], evaluations: 50000}
  hardness: {shards: 4, instances: 20, nodes: 2000}
  delays: {shards: 8, samples: 40000, instances: 2000, search_agents: [1, 2, 3, 4, 6], evaluations: 20000}
  topup: {shards: 16, instances: 2000, search_agents: [1, 2, 3, 4, 6], evaluations: 20000, markets: 2000, runs: 200}
  optimal: {shards: 8, agents: [1, 2, 4, 16, 64, 256], services: [2, 4, 16, 64, 256, 1024, 4096], delays: [1, 4, 16, 64], samples: 2000}
  quota: {shards: 8, instances: 2000, search_agents: [2, 3, 4, 6, 8, 16], evaluations: 20000, markets: 2000, starved_agents: [2, 4, 8, 16, 40]}
  scarcity: {shards: 16, agents: [4, 8, 16, 32], instances: 40, samples: 200}
  truthful: {shards: 16, instances: 2000, search_agents: [1, 2, 3, 4, 6], evaluations: 20000, markets: 2000, runs: 400, typical_agents: [4, 8, 16, 32], typical_instances: 100}
  gap_free: {shards: 8, markets: 200, surveyed_markets: 2000, checked_markets: 40, runs: 40, checked_runs: 200}
  planners: {shards: 8, sizes: [[4, 8], [10, 20]], markets: 10, horizons: [1000, 10000, 100000, 1000000]}
  scaling: {shards: 32, grid: [2, 4, 8, 16, 32, 64], instances: 12, samples: 2000, effort: 1.0}
  tradeoff: {shards: 48, instances: 300, searches: 8, evaluations: 10000}
