"""Quick forms of numpy calls whose start costs more than a whole operation on a member's rows."""

import numpy as np

from prestress_core.mechanics.compiled import one_pass
from prestress_core.model.quantities import Array, Values

_FLOAT = np.dtype(np.float64)


def filled(shape: int | tuple[int, ...], value: float) -> Array:
    out = np.empty(shape)
    out.fill(value)
    return out


def by_case(values: Values) -> Array:
    """A number, (row,) or (case, row), with both axes. A kernel reads it with `compiled.at`."""
    return np.array(values, _FLOAT, copy=None, ndmin=2)


def greatest(values: Array) -> Array:
    """Of (case, row), at each row. It is a new array."""
    return values[0].copy() if len(values) == 1 else np.maximum.reduce(values)


def weighted_sum(weights: Array, values: Array) -> Array:
    """Over the items of two arrays that are (item, row)."""
    out = np.zeros(values.shape[1])
    _add_products(weights, values, out)
    return out


@one_pass("void(f8[:, :], f8[:, :], f8[::1])")
def _add_products(weights: Array, values: Array, out: Array) -> None:
    for j in range(len(values)):
        for i in range(len(out)):
            out[i] += weights[j, i] * values[j, i]
