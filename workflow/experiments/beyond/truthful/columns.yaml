period: The period of tiered RSD whose tier the row checks.
even: Whether the longest delay is at most 3/2 of the shortest.
twin, different: The mechanism that hybrid RSD should equal here, and on how many draws it did not.
misranking_loss: The most that the liar expects to lose by learning a wrong ranking.
