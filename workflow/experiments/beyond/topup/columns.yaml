turns: How many turns the horizon is cut into; beside `stale`, how many agents have chosen.
stale, tightness: The services with a block that ends after T/2, and that count over its bound.
variant: The idea that this version of top-up RSD lacks.
at_random: Whether the search began from a random market.
ladder_distortion_lower, ladder_distortion_upper: The steep ladder's distortion at the same sizes.
in_turns: The mechanism that was run in turns.
welfare_by_turn, one_turn_lower, one_turn_upper: >-
  The sum of the turns' welfares, each run alone, and the highest distortion of one.
misranking: T times the chance that some ranking is wrong.
rho, welfare_regret, welfare_regret_stderr, welfare_regret_bound: >-
  Top-up RSD's distortion ρ on this market, the (1/ρ)-regret, its standard error, and our bound.
