"""BRRSD on ordinary markets, and repeats that need no gap."""
