"""Compile a PyMC model for nutpie.

nutpie's own route compiles the gradient twice over, and a second function to record each draw.
That takes longer than these models take to sample. Here the gradient is compiled once, and the
draws are put back on their own scales afterwards, all at a time.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pytensor
import pytensor.tensor as pt
import xarray as xr
from pytensor.compile.mode import Mode
from pytensor.graph import graph_replace, rewrite_graph, vectorize_graph

from gadid.models.bayes import nutpie_insides
from gadid.models.bayes.libraries import pm, without_collection
from gadid.models.bayes.pytensor_insides import bare_function, python_source

# numba, JAX and nutpie are imported where they are used, so that a fit can go on without them.
if TYPE_CHECKING:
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
class FreeSpace:
    """A model's free variables as one vector. `start` has their order and initial values."""

    model: pm.Model
    start: dict[str, np.ndarray]

    @staticmethod
    def of(model: pm.Model) -> "FreeSpace":
        with pytensor.config.change_flags(mode=INTERPRETED):
            initial = model.initial_point(0)
        return FreeSpace(model, {var.name: initial[var.name] for var in model.value_vars})

    @property
    def origin(self) -> np.ndarray:
        return np.concatenate([value.ravel() for value in self.start.values()])

    def near_origin(self, seed: int, jitter: float) -> np.ndarray:
        return self.origin + np.random.default_rng(seed).uniform(-jitter, jitter, self.origin.size)

    def split(self, point: Any) -> dict[str, Any]:
        """Cut the last axis of an array or tensor into the model's free variables."""
        parts, end = {}, 0
        batch = point.shape[:-1] if point.ndim > 1 else ()
        for name, value in self.start.items():
            begin, end = end, end + value.size
            part = point[..., begin:end] if value.ndim else point[..., begin]
            parts[name] = part.reshape((*batch, *value.shape)) if value.ndim > 1 else part
        return parts

    def posterior(self, points: np.ndarray) -> xr.Dataset:
        """The model's variables at free points, given by chain and draw."""
        model = self.model
        named = [*model.free_RVs, *model.deterministics]
        values = self.split(points)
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


@dataclass(frozen=True)
class Compiled(FreeSpace):
    """A model as a function of one free vector."""

    logp_and_gradient: Gradient

    def for_nutpie(self, jitter: float = 1.0) -> Any:
        """Each chain starts within `jitter` of the model's initial point, on the free scale."""
        density, size = self.logp_and_gradient, self.origin.size

        def initial_point(seed: int) -> np.ndarray:
            return self.near_origin(seed, jitter)

        if hasattr(density, "for_nutpie"):
            return density.for_nutpie(size, initial_point)
        return nutpie_insides.from_python(density, size, initial_point)


def with_kernel(model: pm.Model, kernel: "NativeDensity") -> Compiled:
    """The model with a kernel for its density, if the two agree at random points."""
    initial = FreeSpace.of(model).start
    compiled = Compiled(
        model, {name: initial[name] for name in kernel.order if name in initial}, kernel
    )
    logp = pytensor.function(model.value_vars, model.logp(), mode=INTERPRETED)
    shifts = np.random.default_rng(0).uniform(-0.5, 0.5, (CHECKED_POINTS, compiled.origin.size))
    points = compiled.origin + shifts
    defined = np.array([logp(**compiled.split(point)) for point in points])
    gaps = defined - [kernel(point)[0] for point in points]
    # They may differ by a constant.
    if not np.ptp(gaps) <= KERNEL_TOLERANCE * (1 + np.abs(defined).max()):
        raise RuntimeError(f"The kernel differs from the PyMC model, by {gaps}")
    return compiled


def compile_model(model: pm.Model, backend: Backend = "numba") -> Compiled:
    """numba gives the faster gradient. JAX compiles a large graph in a tenth of the time."""
    space = FreeSpace.of(model)
    with pytensor.config.change_flags(mode=INTERPRETED, numba__cache=False), without_collection():
        point = pt.vector("point", shape=space.origin.shape)
        values = space.split(point)
        logp = rewrite_graph(model.logp(), include=["canonicalize", "stabilize"])
        swaps = {var: values[var.name] for var in model.value_vars}
        with model:
            function = (_by_jax if backend == "jax" else _by_numba)(point, logp, swaps)
        function(space.origin)  # numba compiles at the first call.
    return Compiled(model, space.start, function)


def _by_numba(point: Any, logp: Any, swaps: dict[Any, Any]) -> Gradient:
    import numba

    gradient = pt.concatenate([part.ravel() for part in pytensor.grad(logp, list(swaps))])
    function = pm.compile([point], graph_replace([logp, gradient], swaps), mode="NUMBA")
    # Without the GIL, chains can run side by side.
    return numba.njit(nogil=True)(python_source(function))


def start_jax() -> Any:
    """JAX, with one thread a chain: a pool would only add overhead, and take other jobs' cores."""
    os.environ.update(
        JAX_PLATFORMS="cpu", NPROC="1", XLA_FLAGS="--xla_cpu_multi_thread_eigen=false"
    )
    import jax

    jax.config.update("jax_cpu_enable_async_dispatch", False)
    return jax


def _by_jax(point: Any, logp: Any, swaps: dict[Any, Any]) -> Gradient:
    jax = start_jax()
    function = bare_function(pm.compile([point], [graph_replace(logp, swaps)], mode="JAX"))

    def gadid_density(free: Any) -> Any:
        return jax.numpy.hstack(jax.value_and_grad(lambda free: function(free)[0])(free))

    return JaxDensity(jit_through_cache(gadid_density, np.zeros(point.type.shape)))


def jit_through_cache(function: Callable[[Any], Any], argument: np.ndarray) -> Any:
    """Compile a function with JAX. If its files in JAX's cache are damaged, replace them.

    Left to itself, JAX would keep the damaged file, and warn and compile again in every run.
    """
    jax = start_jax()
    jitted, before = jax.jit(function), jax.config.jax_raise_persistent_cache_errors
    try:
        jax.config.update("jax_raise_persistent_cache_errors", True)
        jitted(argument)
    except Exception:  # A damaged file can fail in any way. A fault in the code fails again.
        jax.config.update("jax_raise_persistent_cache_errors", False)
        if folder := jax.config.jax_compilation_cache_dir:
            for file in Path(folder).glob(f"jit_{function.__name__}-*"):
                with suppress(OSError):
                    file.unlink()
        jitted(argument)
    finally:
        jax.config.update("jax_raise_persistent_cache_errors", before)
    return jitted
