"""Efficiency against honesty: each mechanism's distortion and incentive ratio."""
