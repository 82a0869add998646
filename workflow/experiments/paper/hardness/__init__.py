"""Theorem 7: no pseudopolynomial algorithm finds the optimum. It can only be illustrated."""
