"""The experiments that replicate the paper: one folder for each group of its claims."""
