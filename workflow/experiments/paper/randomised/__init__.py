"""Theorem 2: every randomised policy has distortion Ω(√s)."""
