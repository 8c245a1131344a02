"""Sample a PyMC model until it meets the convergence limits, or flag it."""

import sys
import time
import traceback
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import xarray as xr

from gadid.core import notes
from gadid.core.notices import Notice
from gadid.core.stored_fits import FORMAT_VERSION
from gadid.models.bayes.compiling import Backend, compile_model, with_kernel
from gadid.models.bayes.diagnostics import rhat_and_ess
from gadid.models.bayes.libraries import pm
from gadid.models.bayes.samplers import FastSampler, PlainSampler

if TYPE_CHECKING:
    from gadid.models.bayes.native import NativeDensity

PLAIN_SAMPLER = "Sampled by PyMC's own, slower sampler, since the fast one could not be built"
Finish = Callable[[xr.Dataset], xr.Dataset]
# A function that makes the kernel lets a fit go on if numba cannot even be imported.
Kernel: TypeAlias = "NativeDensity | Callable[[], NativeDensity]"


def sample(
    model: pm.Model,
    name: str,
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
    finish: Finish = lambda posterior: posterior,
    backend: Backend = "numba",
    jitter: float = 1.0,
    kernel: "Kernel | None" = None,
    **options: Any,
) -> xr.DataTree:
    """Draws in ArviZ's layout, with their diagnostics as attributes.

    `finish` completes the posterior before it is checked. Variables whose names begin with `_` are
    checked and then left out. The draws do not depend on `cores`. A `kernel` is the model's density
    written out, and is used in place of compiling it with `backend`.

    If nutpie cannot be set up, or the kernel is not the model's density, `pm.sample` draws from the
    model itself, and the fit's note says so. `options` tune nutpie alone.
    """
    engine: FastSampler | PlainSampler
    caveats = []
    try:
        compiled = with_kernel(model, _made(kernel)) if kernel else compile_model(model, backend)
        engine = FastSampler(compiled, jitter, options)
    except Exception as error:  # Another release of a library can fail in any way.
        print(_fallback_notice(name, error), file=sys.stderr)
        engine, caveats = PlainSampler(model, jitter), [PLAIN_SAMPLER]
    for number, attempt in enumerate(sampler["attempts"], start=1):
        started = time.perf_counter()
        points, stats = engine.draw(attempt, sampler["chains"], seed, cores)
        seconds = time.perf_counter() - started
        posterior = finish(engine.space.posterior(points))
        found = diagnose(posterior, stats)
        converged = meets_limits(found, sampler["limits"])
        print(
            f"{name}: {found['draws']:,} draws in {seconds:.1f} s, with R-hat up to "
            f"{found['max_rhat']:.3f}, ESS from {found['min_ess_bulk']:.0f} and "
            f"{found['divergences']} divergences. {'Converged' if converged else 'Not converged'} "
            f"at attempt {number}.",
            file=sys.stderr,
        )
        if converged:
            break
    if not converged:
        caveats.insert(0, f"{notes.NOT_CONVERGED}: {name}")
    groups = {
        "posterior": posterior[[key for key in posterior if not str(key).startswith("_")]],
        "sample_stats": stats,
    }
    fit = xr.DataTree.from_dict({key: group.drop_attrs() for key, group in groups.items()})
    fit.attrs = found | {
        "format_version": FORMAT_VERSION,
        "fit": name,
        "converged": int(converged),
        "attempts": number,
        "seed": seed,
        "sampling_s": seconds,
        "note": notes.SEPARATOR.join(caveats),
    }
    return fit


def _made(kernel: Any) -> "NativeDensity":
    return kernel if hasattr(kernel, "for_nutpie") else kernel()


def _fallback_notice(name: str, error: Exception) -> Notice:
    cause = traceback.format_exception_only(error)[0].splitlines()[0]
    return Notice.warning(
        "plain_sampler",
        f"{name}: the fast sampler could not be built ({cause}). PyMC's own sampler takes its "
        "place, and draws from the same posterior more slowly. To mend this, install gadid again, "
        "with the versions of the libraries that it asks for.",
    )


def diagnose(posterior: xr.Dataset, stats: xr.Dataset) -> dict[str, Any]:
    """The worst R-hat and effective sample sizes over all parameters, and the divergences."""
    by_variable = [
        values.transpose(..., "chain", "draw").to_numpy() for values in posterior.values()
    ]
    draws = np.concatenate([values.reshape(-1, *values.shape[-2:]) for values in by_variable])
    # A value that is zero by construction, like the start of a random walk, has nothing to check.
    rhat, ess_bulk, ess_tail = rhat_and_ess(draws[draws.any(axis=(1, 2))])
    return {
        "max_rhat": float(rhat.max()),
        "min_ess_bulk": float(ess_bulk.min()),
        "min_ess_tail": float(ess_tail.min()),
        "divergences": int(stats["diverging"].sum()),
        "draws": stats["diverging"].size,
    }


def meets_limits(found: Mapping[str, float], limits: Mapping[str, float]) -> bool:
    """A diagnostic that could not be computed fails."""
    return (
        found["max_rhat"] <= limits["max_rhat"]
        and found["min_ess_bulk"] >= limits["min_ess"]
        and found["min_ess_tail"] >= limits["min_ess"]
        and found["divergences"] <= limits["max_divergent_share"] * found["draws"]
    )
