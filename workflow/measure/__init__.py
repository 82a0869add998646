"""Measurements, fits and certificate cases that several experiments share."""
