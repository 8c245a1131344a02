"""Compile a PyMC model for nutpie.

nutpie's own route compiles the gradient twice over, and a second function to record each draw.
That takes longer than these models take to sample. Here the gradient is compiled once, and the
draws are put back on their own scales afterwards, all at a time.
"""

import gc
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numba
import numpy as np
import pymc as pm
import pytensor
import pytensor.tensor as pt
import xarray as xr
from nutpie.compiled_pyfunc import from_pyfunc
from pymc.initial_point import make_initial_point_fn
from pytensor.compile.mode import Mode
from pytensor.graph import graph_replace, rewrite_graph, vectorize_graph

from gadid.models.bayes.native import NativeDensity

Backend = Literal["numba", "jax"]
Gradient = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
INTERPRETED = Mode(linker="py", optimizer=None)
CHECKED_POINTS = 4
KERNEL_TOLERANCE = 1e-8


@dataclass(frozen=True)
class JaxDensity:
    """`joined` gives the log density and its gradient as one array, which is quicker to fetch."""

    joined: Any

    def __call__(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values = np.asarray(self.joined(point))
        return values[0], values[1:]


@dataclass(frozen=True)
class Compiled:
    """A model as a function of one free vector."""

    model: pm.Model
    start: dict[str, np.ndarray]
    logp_and_gradient: Gradient

    @property
    def origin(self) -> np.ndarray:
        return np.concatenate([value.ravel() for value in self.start.values()])

    def for_nutpie(self, jitter: float = 1.0) -> Any:
        """Each chain starts within `jitter` of the model's initial point, on the free scale."""
        origin = self.origin

        def initial_point(seed: int) -> np.ndarray:
            return origin + np.random.default_rng(seed).uniform(-jitter, jitter, origin.size)

        if isinstance(self.logp_and_gradient, NativeDensity):
            return self.logp_and_gradient.for_nutpie(origin.size, initial_point)

        def logp(point: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = self.logp_and_gradient(point)
            return float(value), gradient

        return from_pyfunc(
            origin.size,
            lambda: logp,
            lambda *_: lambda point: {"point": point.copy()},
            [np.dtype(float)],
            [origin.shape],
            ["point"],
            make_initial_point_fn=initial_point,
        )

    def posterior(self, points: np.ndarray) -> xr.Dataset:
        """The model's variables at free points, given by chain and draw."""
        model = self.model
        named = [*model.free_RVs, *model.deterministics]
        values = _split(points, self.start)
        batched = {var: pt.as_tensor(values[var.name]) for var in model.value_vars}
        outputs = vectorize_graph(model.replace_rvs_by_values(named), batched)
        draws = pytensor.function([], outputs, mode=INTERPRETED)()
        variables = {}
        for var, value in zip(named, draws, strict=True):
            unnamed = [f"{var.name}_{axis}" for axis in range(var.ndim)]
            dims = model.named_vars_to_dims.get(var.name, unnamed)
            variables[var.name] = (("chain", "draw", *dims), value)
        coords = {name: list(labels) for name, labels in model.coords.items()}
        counts = {"chain": range(points.shape[0]), "draw": range(points.shape[1])}
        return xr.Dataset(variables, coords | counts)


def with_kernel(model: pm.Model, kernel: NativeDensity) -> Compiled:
    """The model with a kernel for its density, if the two agree at random points."""
    initial = _initial_point(model)
    compiled = Compiled(
        model, {name: initial[name] for name in kernel.order if name in initial}, kernel
    )
    logp = pytensor.function(model.value_vars, model.logp(), mode=INTERPRETED)
    shifts = np.random.default_rng(0).uniform(-0.5, 0.5, (CHECKED_POINTS, compiled.origin.size))
    points = compiled.origin + shifts
    defined = np.array([logp(**_split(point, compiled.start)) for point in points])
    gaps = defined - [kernel(point)[0] for point in points]
    # They may differ by a constant.
    if not np.ptp(gaps) <= KERNEL_TOLERANCE * (1 + np.abs(defined).max()):
        raise RuntimeError(f"The kernel differs from the PyMC model, by {gaps}")
    return compiled


def compile_model(model: pm.Model, backend: Backend = "numba") -> Compiled:
    """numba gives the faster gradient. JAX compiles a large graph in a tenth of the time."""
    with pytensor.config.change_flags(mode=INTERPRETED, numba__cache=False):
        start = _initial_point(model)
        point = pt.vector("point", shape=(sum(value.size for value in start.values()),))
        values = _split(point, start)
        logp = rewrite_graph(model.logp(), include=["canonicalize", "stabilize"])
        swaps = {var: values[var.name] for var in model.value_vars}
        with model:
            function = (_by_jax if backend == "jax" else _by_numba)(point, logp, swaps)
        compiled = Compiled(model, start, function)
        # The first call compiles. It makes so many objects that collecting them slows it.
        gc.disable()
        try:
            function(compiled.origin)
        finally:
            gc.enable()
    return compiled


def _initial_point(model: pm.Model) -> dict[str, np.ndarray]:
    with pytensor.config.change_flags(mode=INTERPRETED):
        initial = make_initial_point_fn(model=model, return_transformed=True)(0)
    return {var.name: initial[var.name] for var in model.value_vars}


def _by_numba(point: Any, logp: Any, swaps: dict[Any, Any]) -> Gradient:
    gradient = pt.concatenate([part.ravel() for part in pytensor.grad(logp, list(swaps))])
    function = pm.compile([point], graph_replace([logp, gradient], swaps), mode="NUMBA")
    # Without the GIL, chains can run side by side.
    return numba.njit(nogil=True)(function.vm.jit_fn.py_func)


def _by_jax(point: Any, logp: Any, swaps: dict[Any, Any]) -> Gradient:
    # One thread a chain: a pool would only add overhead, and take other jobs' cores.
    os.environ.update(
        JAX_PLATFORMS="cpu", NPROC="1", XLA_FLAGS="--xla_cpu_multi_thread_eigen=false"
    )
    import jax

    jax.config.update("jax_cpu_enable_async_dispatch", False)
    function = pm.compile([point], [graph_replace(logp, swaps)], mode="JAX").vm.jit_fn
    both = jax.value_and_grad(lambda free: function(free)[0])
    return JaxDensity(jax.jit(lambda free: jax.numpy.hstack(both(free))))


def _split(point: Any, like: dict[str, np.ndarray]) -> dict[str, Any]:
    """Cut the last axis of an array or tensor into the model's free variables."""
    parts, end = {}, 0
    batch = point.shape[:-1] if point.ndim > 1 else ()
    for name, value in like.items():
        begin, end = end, end + value.size
        part = point[..., begin:end] if value.ndim else point[..., begin]
        parts[name] = part.reshape((*batch, *value.shape)) if value.ndim > 1 else part
    return parts
