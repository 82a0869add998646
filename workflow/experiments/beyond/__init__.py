"""Our own results, and the comparisons of mechanisms."""
