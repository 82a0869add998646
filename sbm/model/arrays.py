"""Array types, and the small array helpers that several modules share."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.float64]
Words = NDArray[np.uint64]
Array = TypeVar("Array", bound=NDArray[Any])

NO_SERVICE = -1
EPSILON = 2.0**-52  # the gap between 1 and the next float


def frozen(array: Array) -> Array:
    """The same array, made read-only."""
    array.setflags(write=False)
    return array


def refreeze(model: object, state: dict[str, Any]) -> None:
    """Unpickle. Arrays come back writable, for which numba would compile each kernel again."""
    vars(model).update({k: frozen(v) if isinstance(v, np.ndarray) else v for k, v in state.items()})


def count_uses(assignments: Ints, services: int) -> Ints:
    """How often each agent holds each service in a T×n schedule."""
    return np.array([np.bincount(row + 1, minlength=services + 1)[1:] for row in assignments.T])
