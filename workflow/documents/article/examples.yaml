# The article's worked examples. tests/workflow/test_article_examples.py runs the library on them.
# A schedule gives, for each agent and each service, the steps at which she uses it.
lie:
  horizon: 8
  delays: [[2, 1, 1], [5, 2, 7]]
  order: [1, 0]
  promised: 15  # uses in 64 steps, by the product formula in the proof of Theorem 3
  truth:
    rankings: [[0, 1, 2], [1, 2, 0]]
    uses: [[[0], [], []], [[3], [0, 2, 4, 6], [1]]]
  lie:
    rankings: [[1, 2, 0], [1, 2, 0]]
    uses: [[[1], [], [0]], [[3], [0, 2, 4, 6], [1]]]
quota:
  horizon: 12
  delays: [[3, 4, 6], [4, 6, 2]]
  order: [0, 1]
  rankings: [[0, 1, 2], [0, 1, 2]]
  phases: [[0, 1, 2], [0, 5, 1]]
  quotas: [5, 6]
  offers: [[4, 3, 2], [0, 2, 6]]
  uses: [[[0, 3, 6, 9], [1], []], [[], [5, 11], [0, 2, 4, 6]]]
  rrsd: [[[0, 3, 6, 9], [1, 5, 10], [2, 8]], [[], [], [0]]]
