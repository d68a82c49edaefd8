"""How the inner loops are compiled.

Each kernel has one signature, so it is compiled (or loaded from numba's cache) on import and never during a
request. A kernel calls only the kernels of its own file, because the cache does not notice changes in others. The
exception is `at`: after a change to this file, delete the caches.

A member has some fifty rows, so numpy spends its time starting an operation and not doing it. A call to a kernel
costs about as much as one such operation, and returning an array as much again: most fill an `out`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.cpu import CPUTargetOptions

F = TypeVar("F", bound=Callable[..., Any])

# numba does not promise to keep this option. Without it, a pass is only slower.
_UNCOUNTED: dict[str, Any] = {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


def kernel(signature: str) -> Callable[[F], F]:
    """For a loop that makes arrays, or that may be long: other threads run meanwhile."""
    return cast("Callable[[F], F]", numba.njit(signature, cache=True, nogil=True, error_model="numpy"))


def one_pass(signature: str) -> Callable[[F], F]:
    """For a kernel that is soon over and makes no array. It keeps the interpreter's lock and counts no
    references, which takes a third off the call."""
    return cast("Callable[[F], F]", numba.njit(signature, cache=True, error_model="numpy", **_UNCOUNTED))


def elementwise(signature: str) -> Callable[[Callable[..., float]], Callable[..., Any]]:
    """Compiles a function of numbers into one that broadcasts over arrays."""
    return lambda function: cast("Any", numba).vectorize([signature], cache=True)(function).ufunc


def constant(dtype: str, axes: int) -> str:
    """In a signature, an array of any layout that is only read."""
    return f"Array({dtype}, {axes}, 'A', readonly=True)"


BYTES, BYTE_ARRAY = "Bytes(u1, 1, 'C')", "ByteArray(u1, 1, 'C')"
CASES = constant("f8", 2)


@one_pass(f"f8({CASES}, i8, i8)")
def at(values: Any, case: int, row: int) -> float:
    """An axis of length 1 broadcasts."""
    value: float = values[case if values.shape[0] > 1 else 0, row if values.shape[1] > 1 else 0]
    return value
