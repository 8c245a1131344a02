"""All that gadid uses of nutpie beyond `nutpie.sample`: models made from a bare density.

nutpie's public route, `compile_pymc_model`, compiles each model anew, which takes far longer than
to sample it. Each model here has one variable, `point`, which is the free vector.
"""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

InitialPoint = Callable[[int], np.ndarray]


def from_python(
    logp_and_gradient: Callable[[np.ndarray], tuple[Any, np.ndarray]],
    size: int,
    initial_point: InitialPoint,
) -> Any:
    from nutpie.compiled_pyfunc import from_pyfunc

    def logp(point: np.ndarray) -> tuple[float, np.ndarray]:
        value, gradient = logp_and_gradient(point)
        return float(value), gradient

    return from_pyfunc(
        size,
        lambda: logp,
        lambda *_: lambda point: {"point": point.copy()},
        [np.dtype(float)],
        [(size,)],
        ["point"],
        make_initial_point_fn=initial_point,
    )


def from_c(
    density: Any, recorder: Any, data: np.ndarray, size: int, initial_point: InitialPoint
) -> Any:
    """`density` and `recorder` are numba's C functions, with the signatures in `native`."""
    from nutpie.compile_pymc import CompiledPyMCModel

    # The other fields serve nutpie's own compiler, and differ between its releases.
    unused = dict.fromkeys(field.name for field in dataclasses.fields(CompiledPyMCModel))
    used = {
        "compiled_logp_func": density,
        "compiled_expand_func": recorder,
        "initial_point_func": initial_point,
        "user_data": data,
        "shape_info": (["point"], [slice(size)], [(size,)]),
        "n_expanded": size,
        "_n_dim": size,
        "_coords": {},
    }
    return CompiledPyMCModel(**unused | used)
