"""The paper's Table 1, with what we measured beside it."""
