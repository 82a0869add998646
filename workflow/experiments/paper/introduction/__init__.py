"""The problem, shown on one small market."""
