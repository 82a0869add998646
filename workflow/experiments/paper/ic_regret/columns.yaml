alpha: The α of the incentive regret.
exact_slope, predicted: That regret a step once the rankings are known, and the total that this predicts.
