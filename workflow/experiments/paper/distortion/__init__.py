"""Theorem 4 (RRSD's distortion is O(√s)), and the bound 2n that replaces it."""
