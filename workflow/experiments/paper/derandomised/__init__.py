"""Lemma 1 (balanced permutations exist) and Theorem 5 (DRRSD's distortion is at most 4n)."""
