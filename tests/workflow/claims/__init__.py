"""What must change each claim's verdict, in a file for each experiment. test_verdicts.py runs it.

WRONG_RESULTS lists (claim, sweeps, a formula that changes their columns, the verdict that follows).
BROKEN lists (claim, a namespace, a name in it, what takes its place). A claim that is reproduced
needs both.
"""
