WRONG_RESULTS = [
    ("thm2", "anonymous_bound", "least_distortion = 1.1", "inconclusive"),
    ("thm2", "anonymous_bound", "printed_row_sum = 1", "reproduced"),
]
