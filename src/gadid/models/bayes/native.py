"""Hand nutpie a C function, so that no step of a chain passes through Python."""

import ctypes
import dataclasses
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock
from numba.types import CPointer, float64, int64, uint64

from gadid.models.bayes import nutpie_insides

DOUBLES = CPointer(float64)
DENSITY = int64(uint64, DOUBLES, DOUBLES, DOUBLES, DOUBLES)
RECORDER = int64(uint64, uint64, DOUBLES, DOUBLES, DOUBLES)


@dataclasses.dataclass(frozen=True)
class NativeDensity:
    """A function with the signature DENSITY, and the data that are its last argument.

    `order` names PyMC's free variables as they lie in the function's vector.
    """

    function: Callable[..., int]
    data: np.ndarray
    order: Sequence[str]

    def __call__(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The log density, up to a constant, and its gradient."""
        gradient, logp = np.empty(len(point)), np.empty(())
        arrays = np.ascontiguousarray(point, float), gradient, logp, self.data
        self._from_python(len(point), *(array.ctypes.data for array in arrays))
        return logp, gradient

    @cached_property
    def _from_python(self) -> Callable[..., int]:
        signature = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_uint64, *[ctypes.c_void_p] * 4)
        return signature(_compile(self.function, DENSITY).address)

    def for_nutpie(self, size: int, initial_point: Callable[[int], np.ndarray]) -> Any:
        """A model whose one variable, `point`, is the free vector."""
        functions = _compile(self.function, DENSITY), _compile(_record_point, RECORDER)
        return nutpie_insides.from_c(*functions, self.data, size, initial_point)


def _record_point(size: int, _recorded: int, point: int, record: int, _data: int) -> int:
    source, target = numba.carray(point, size), numba.carray(record, size)
    for k in range(size):
        target[k] = source[k]
    return 0


@cache
def _compile(function: Callable[..., int], signature: Any) -> Any:
    """From numba's cache on disk. Of jobs that find it empty, one compiles and the others wait."""
    build = numba.cfunc(signature, cache=True, error_model="numpy")
    try:
        # A C function does not show its cache, but shares it with the same function under njit.
        twin = numba.njit(cache=True)(function)
    except RuntimeError:  # No folder can be written to.
        return numba.cfunc(signature, error_model="numpy")(function)
    with FileLock(Path(twin.stats.cache_path) / "compile.lock"):
        try:
            return build(function)
        except Exception:  # A damaged file can fail in any way. A fault in the code fails again.
            twin.recompile()  # This empties the cache, and has nothing to compile.
            return build(function)
