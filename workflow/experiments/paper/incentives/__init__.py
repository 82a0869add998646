"""Theorem 3 (RRSD's incentive ratio is at least 1 − 1/e), and the ratio 1/2 that replaces it."""
