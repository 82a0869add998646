"""Keep every import path of release 1.0.0 working."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from typing import Any

from sbm.mechanisms.registry import RECORDS, describe

# Each released module, and the modules that hold its names.
HOMES = {
    "arrays": "model.arrays",
    "calling": "mechanisms.running mechanisms.registry mechanisms.record",
    "climbing": "measures.local_search",
    "derandomised": "mechanisms.derandomised",
    "expectation": "measures.expectation mechanisms.orders mechanisms.batches",
    "exploration": "online.exploration",
    "feasibility": "model.feasibility",
    "kernels": "mechanisms.kernels",
    "kernels.claiming": "mechanisms.kernels.claiming",
    "kernels.optimising": "solvers.kernels.optimising",
    "kernels.pricing": "solvers.kernels.pricing",
    "kernels.stepping": "mechanisms.kernels.stepping",
    "limits": "model.limits",
    "measures": "measures.efficiency measures.incentives",
    "measures.worst_case": "measures.worst_rewards",
    "mechanisms": "mechanisms.serial mechanisms.stepwise mechanisms.drafting",
    "model": "model.market",
    "online": "online.learner",
    "openshop": "online.openshop",
    "optimal": "solvers.bracket",
    "plugins": "mechanisms.plugins",
    "regret": "online.regret",
    "runs": "mechanisms.batches mechanisms.serial",
    "schedule": "model.schedule",
    "validation": "model.validation",
    "worst_case": "measures.worst_rewards measures.search measures.search_space",
}
# Released names that no module holds under that name.
REPLACED: dict[str, Any] = {
    "calling.BATCHES": {
        r.function: r.batch for r in RECORDS.values() if r.batch and r.draws == ("order",)
    },
    "calling.is_anonymous": lambda mechanism: describe(mechanism).anonymous,
    "calling.is_built_in": lambda mechanism: describe(mechanism).built_in,
    "calling.name_of": lambda mechanism: describe(mechanism).name,
    "calling.randomness": lambda mechanism: next(iter(describe(mechanism).draws), None),
    "runs.capped": RECORDS["capped_rrsd"].batch,
    "runs.draft": RECORDS["draft"].batch,
    "runs.serial": RECORDS["rrsd"].batch,
    "runs.spaced": RECORDS["spaced_rsd"].batch,
    "runs.stepwise": RECORDS["stepwise_rsd"].batch,
}


def _find(old: str, name: str) -> Any:
    if f"{old}.{name}" in REPLACED:
        return REPLACED[f"{old}.{name}"]
    if name == "__all__":
        names = [key.removeprefix(f"{old}.") for key in REPLACED if key.startswith(f"{old}.")]
        names += [key for home in HOMES[old].split() for key in vars(import_module(f"sbm.{home}"))]
        return [key for key in names if not key.startswith("_")]
    if not name.startswith("_"):
        for home in HOMES[old].split():
            if hasattr(module := import_module(f"sbm.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module 'sbm.{old}' has no attribute {name!r}")


def install() -> None:
    """Register the old modules. Nothing is imported until one of its names is asked for."""
    for old, homes in HOMES.items():
        path = f"sbm.{old}"
        # A module that moved whole stands under both paths, so that setting a limit still works.
        if path not in sys.modules and f"sbm.{homes}" in sys.modules and old != "kernels":
            module = sys.modules[path] = sys.modules[f"sbm.{homes}"]
        else:
            module = sys.modules.setdefault(path, module_from_spec(ModuleSpec(path, None)))
            vars(module)["__getattr__"] = partial(_find, old)
        parent, _, child = path.rpartition(".")
        setattr(sys.modules[parent], child, module)
