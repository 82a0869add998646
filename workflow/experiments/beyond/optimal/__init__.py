"""The best distortion for every n, s and D̃: two floors, and two truthful lotteries."""
