import sbm
from workflow.experiments.beyond.optimal import simulate


def telltale(n, s, delay):
    """The second floor, but the keen agents rank the rest backwards, which shows who they are."""
    hidden, floor = simulate.second_floor(n, s, delay)
    rankings = [
        (ranking[0], *ranking[:0:-1]) if rewards.max() == 1 else ranking
        for ranking, rewards in zip(hidden.market.rankings, hidden.rewards, strict=True)
    ]
    return sbm.Instance(hidden.rewards, 1, hidden.horizon, rankings=rankings), floor


def only(mechanism, distortion):
    """A formula that gives this distortion to one mechanism, and leaves the others'."""
    own = f"(mechanism == '{mechanism}') * {distortion}"
    return "\n".join(f"distortion_{end} = distortion_{end} + {own}" for end in ("lower", "upper"))


WRONG_RESULTS = [
    ("optimal", "every_size", only("coin", "6.34 * n"), "counterexample"),
    (
        "optimal",
        "every_size",
        only("coin", "12 * s * longest_delay * (n > 4 * s)"),
        "counterexample",
    ),
    ("optimal", "every_size", only("coin", "900 * (n == 256) * (s == 256)"), "counterexample"),
    ("optimal", "every_size", only("lottery", "6.34 * n"), "counterexample"),
    ("optimal", "every_size", only("rrsd", "7 * n * sqrt(longest_delay)"), "counterexample"),
    ("optimal", "every_size", "distortion_upper = 7 * n", "inconclusive"),
    ("optimal", "every_size", "floor = 2 * floor", "counterexample"),
    ("optimal", "every_size", "forced = 0.9 * floor", "inconclusive"),
    ("optimal", "every_size", "floor = 1\nforced = 1", "inconclusive"),
    ("optimal", "floor_policies", "least_distortion = floor / 2", "inconclusive"),
]
BROKEN = [
    ("optimal", vars(sbm), "phased_rrsd", sbm.topup_rsd),
    ("optimal", simulate.FAMILIES, "second floor", telltale),
]
