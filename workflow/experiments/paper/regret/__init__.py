"""Theorem 6(i) (BRRSD's regret is logarithmic), and the learning regret that survives of it."""
