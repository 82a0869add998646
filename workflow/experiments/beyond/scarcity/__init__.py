"""Typical markets as services grow plentiful, and the advice that follows from them."""
