"""The classic greedy open shop against published optima, such as Taillard's."""
