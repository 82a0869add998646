"""Compiled inner loops.

Kernels that call each other share a file: numba's cache does not notice a changed callee in
another one. An empty `out` or `rewards` array means that the caller does not want that result.
"""
