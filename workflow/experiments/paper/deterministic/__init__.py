"""Theorem 1: every deterministic policy has distortion Ω(s)."""
