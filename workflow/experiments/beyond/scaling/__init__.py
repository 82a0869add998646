"""Distortion against the number of services and against the delay, for every mechanism."""
