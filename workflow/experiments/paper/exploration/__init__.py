"""Theorem 6(iii) (greedy exploration is a 2-approximation), and the length of exploration."""
