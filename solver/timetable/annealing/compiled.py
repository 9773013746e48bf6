"""How the annealer's functions are compiled, and the random numbers that they share."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from solver.timetable.annealing.arrays import State

Function = TypeVar("Function", bound=Callable[..., Any])

_njit: Any = numba.njit
# Nothing here allocates, and counting references to every array would cost more than the moves do.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def inlined(function: Function) -> Function:
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    try:
        return cast(Function, _njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder that Numba would cache in can be written.
        return cast(Function, _njit(**_OPTIONS)(function))


@inlined
def below(state: State, limit: int) -> int:
    """A random number from 0 to `limit` - 1, from the high bits of Knuth's MMIX generator."""
    state.seed[0] = state.seed[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(state.seed[0] >> np.uint64(33)) * limit) >> 31  # type: ignore[return-value]
