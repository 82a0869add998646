from sbm.mechanisms import quotas


def no_larger_first_quota(market, parts, most, share=quotas._share):
    return share(market, parts, most) * (parts == market.n)


WRONG_RESULTS = [
    ("quota", "quota_lies", "profitable = 1", "counterexample"),
    ("quota", "quota_lies", "profitable = 0", "inconclusive"),
    ("quota", "quota_checks", "tightness_upper = 1.1", "inconclusive"),
    ("quota", "quota_shares", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("quota", "quota_search", "tightness_lower = 1.1\ntightness_upper = 1.1", "counterexample"),
    ("quota", "quota_starved", "welfare = welfare / 4\nstderr = 0", "inconclusive"),
    ("quota", "topup_lies", "profitable = 1", "inconclusive"),
]
BROKEN = [("quota", vars(quotas), "_share", no_larger_first_quota)]
