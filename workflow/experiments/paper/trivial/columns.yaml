delays: The matrix of delays, row by row.
table_2, table_3, gives_both: The two tables under these delays, and whether both are the paper's.
order, a, b, c: An order of the agents, and the liar's extra uses a step of each service.
spaced, stepwise: The incentive ratios of spaced RSD and of RSD at every step.
uses: The uses in one run of spaced RSD.
