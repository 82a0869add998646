anonymous_welfare_bound: The most that any anonymous policy can earn.
printed_row_sum: What a follower's rewards sum to, as printed.
