floor: The formula for the distortion that this family forces on every policy, or 1 if it has none.
forced: The optimum's lower end over a ceiling on every policy's welfare, if rewards are shuffled among agents who report alike.
