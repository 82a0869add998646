"""The pool of worst known cases, and what verdict rules share. No simulation imports it."""
