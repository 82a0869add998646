"""Top-up RSD: its truthfulness and its bounds, in turns, and after learning."""
