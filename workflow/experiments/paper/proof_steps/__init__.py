"""Four steps in the proof of Theorem 4: Algorithm 1, Equations 2 and 3, and the last step."""
