"""Quota RSD: its truthfulness, and its bounds between its two ends."""
