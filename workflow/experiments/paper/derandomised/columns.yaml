orders, count, all_permutations: Which orders DRRSD uses, how many, and whether each is a permutation.
least_share: The least share of the orders that put some agent in some position.
blocks, block_length: The number of segments, and their length in longest delays.
steps: The steps in a segment.
