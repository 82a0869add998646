WRONG_RESULTS = [
    ("thm7", "pinwheels", "idle_steps = 0", "inconclusive"),
]
