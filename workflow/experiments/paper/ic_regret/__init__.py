"""Theorem 6(ii): BRRSD's (1 − 1/e)-IC regret is logarithmic."""
