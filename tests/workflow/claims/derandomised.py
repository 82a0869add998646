import numpy as np

import sbm


def one_order(n, orders=sbm.paper_orders):
    return np.sort(orders(n), axis=1)


WRONG_RESULTS = [
    ("lemma1", "order_shares", "least_share = least_share / 3", "inconclusive"),
    ("thm5", "drrsd_search", "distortion_upper = 5 * n", "inconclusive"),
]
BROKEN = [
    ("lemma1", vars(sbm), "paper_orders", one_order),
]
