"""Pickle one result of each type and mechanism, with what it holds, as a release writes them.

Run it with that release first on the path: `PYTHONPATH=RELEASE python make_pickles.py`.
"""

import gzip
import pickle
from dataclasses import fields, is_dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import sbm
from sbm import families

MECHANISMS = (
    "rrsd stepwise_rsd spaced_rsd draft capped_rrsd drrsd drrsd_cyclic phased_rrsd tiered_rsd "
    "hybrid_rsd topup_rsd quota_rsd"
)
STEPS = 400
LONG = 3_000_000  # so long that no mechanism writes its steps out at once


def held(result):
    """What a result holds, as plain values. Of a schedule, that includes its first steps."""
    if isinstance(result, sbm.Schedule):
        short = result.market.horizon <= STEPS
        public = {key: value for key, value in vars(result).items() if not key.startswith("_")}
        steps = result.assignments if short else result.first_steps(STEPS)
        return held(public | {"steps": steps})
    if isinstance(result, (sbm.Market, sbm.Instance)):
        names = "rankings rewards delays horizon agents services market ranked tie_ends"
        return held({key: getattr(result, key) for key in names.split() if hasattr(result, key)})
    if is_dataclass(result):
        return held({field.name: getattr(result, field.name) for field in fields(result)})
    if isinstance(result, dict):
        return {key: held(value) for key, value in result.items()}
    if isinstance(result, (tuple, list)):
        return held(result._asdict()) if hasattr(result, "_asdict") else list(map(held, result))
    return result.tolist() if isinstance(result, (np.ndarray, np.generic)) else result


def _ranked():
    with TemporaryDirectory() as folder:
        file = Path(folder, "ranks.csv")
        file.write_text("name,A,B,C\nAda,1,2,3\nBo,2,1,3\n")
        return sbm.load(file, 2, 12, layout="ranks")


def _makers():
    rewards = [[0.5, 0.3, 0.15, 0.05], [0.6, 0.1, 0.25, 0.05], [0.1, 0.5, 0.0, 0.4]]
    short = sbm.Instance(rewards, [[2, 3, 1, 5], [1, 2, 3, 2], [4, 2, 2, 3]], STEPS)
    small = sbm.Instance([[0.7, 0.3], [0.4, 0.6]], [[2, 3], [1, 2]], 24)
    crowded = sbm.Instance([[0.9, 0.1]] * 3, 2, 12)
    makers = {
        "instance": lambda: short,
        "market": lambda: short.market,
        "ranked instance": _ranked,
        "schedule by hand": lambda: sbm.Schedule([[0, 1]] + [[-1, -1]] * 23, small.market),
        "estimate": lambda: sbm.expected_welfare(sbm.rrsd, small),
        "optimum": lambda: sbm.optimum(small),
        "optimum that repeats": lambda: sbm.optimum(families.own_service(2, 3, 10**9)),
        "optimum evenly spaced": lambda: sbm.optimum(
            sbm.Instance([[0.5, 0.5]], 2, 10**9), effort=0
        ),
        "optimum far off": lambda: sbm.optimum(short.with_horizon(10**12), effort=0),
        "distortion": lambda: sbm.distortion(sbm.rrsd, small),
        "incentive ratio": lambda: sbm.incentive_ratio(sbm.rrsd, small),
        "worst distortion": lambda: sbm.worst_distortion(sbm.rrsd, small),
        "finding": lambda: sbm.worst_rewards(sbm.rrsd, small.market),
        "makespan": lambda: sbm.shortest_open_shop([[1, 2], [2, 1]]),
        "regret": lambda: sbm.learning_regret(small, runs=2),
        "audit": lambda: sbm.audit(small, reports=4, samples=8),
        "audit of drrsd": lambda: sbm.audit(small.with_horizon(96), sbm.drrsd),
        "audit of rankings": lambda: sbm.audit(_ranked(), sbm.rrsd),
        "audit that offers turns": lambda: sbm.audit(crowded, sbm.rrsd),
        "audit in turns": lambda: sbm.audit(crowded, sbm.rrsd, turns=3),
        "budget": lambda: sbm.Budget(1, 2, 3),
        "drrsd with orders": lambda: sbm.drrsd(short.market, [[2, 0, 1], [1, 2, 0]]),
        "tiered_rsd with a period": lambda: sbm.tiered_rsd(short.market, seed=1, period=4),
        "brrsd that only explores": lambda: sbm.brrsd(short, repeats=1000),
    }
    for length, each in (("short", short), ("long", short.with_horizon(LONG))):
        makers[f"{length} exploration"] = lambda each=each: sbm.explore(
            each.delays, each.horizon // 100
        )
        for name in MECHANISMS.split():
            draw = {} if name.startswith("drrsd") else {"seed": 1}
            makers[f"{length} {name}"] = lambda m=each.market, name=name, draw=draw: getattr(
                sbm, name
            )(m, **draw)
            if draw:
                makers[f"{length} {name} in turns"] = lambda m=each.market, name=name: sbm.in_turns(
                    getattr(sbm, name), 3
                )(m, seed=1)
        for name in ("rrsd", "stepwise", "phased", "topup", "quota"):
            makers[f"{length} brrsd with {name}"] = lambda each=each, name=name: sbm.brrsd(
                each, repeats=3, exploitation=name
            )
    return makers


def main():
    stored = {}
    for name, make in _makers().items():
        try:
            result = make()
            stored[name] = pickle.dumps(result), held(result)
        except (AttributeError, TypeError, ValueError, pickle.PicklingError) as error:
            print(f"{name}: not in this release ({error})")
    path = Path(__file__).parent / sbm.__version__ / "results.pickle.gz"
    path.write_bytes(gzip.compress(pickle.dumps(stored), mtime=0))
    print(f"{path}: {', '.join(stored)}")


if __name__ == "__main__":
    main()
