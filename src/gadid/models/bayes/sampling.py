"""Sample a PyMC model with nutpie until it meets the convergence limits, or flag it."""

import sys
import time
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import nutpie
import pymc as pm
import xarray as xr

from gadid.core.notes import NOT_CONVERGED
from gadid.core.stored_fits import FORMAT_VERSION
from gadid.models.bayes.compiling import Backend, compile_model, with_kernel
from gadid.models.bayes.native import NativeDensity

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # ArviZ announces its next release on import
    import arviz as az

# Its numba variance takes longer to compile than all that it would ever compute here.
az.Numba.disable_numba()
STATISTICS = ["diverging", "energy", "n_steps", "step_size"]
Finish = Callable[[xr.Dataset], xr.Dataset]


def sample(
    model: pm.Model,
    name: str,
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
    finish: Finish = lambda posterior: posterior,
    backend: Backend = "numba",
    jitter: float = 1.0,
    kernel: NativeDensity | None = None,
    **options: Any,
) -> xr.DataTree:
    """Draws in ArviZ's layout, with their diagnostics as attributes.

    `finish` completes the posterior before it is checked. Variables whose names begin with `_` are
    checked and then left out. The draws do not depend on `cores`. A `kernel` is the model's density
    written out, and is used in place of compiling it with `backend`.
    """
    compiled = with_kernel(model, kernel) if kernel else compile_model(model, backend)
    for number, attempt in enumerate(sampler["attempts"], start=1):
        started = time.perf_counter()
        trace = nutpie.sample(
            compiled.for_nutpie(jitter),
            chains=sampler["chains"],
            cores=cores,
            seed=seed,
            save_warmup=False,
            progress_bar=False,
            **attempt,
            **options,
        )
        seconds = time.perf_counter() - started
        posterior = finish(compiled.posterior(trace["posterior"]["point"].to_numpy()))
        stats = xr.Dataset({key: trace["sample_stats"][key] for key in STATISTICS})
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
        "note": "" if converged else f"{NOT_CONVERGED}: {name}",
    }
    return fit


def diagnose(posterior: xr.Dataset, stats: xr.Dataset) -> dict[str, Any]:
    """The worst R-hat and effective sample sizes over all parameters, and the divergences."""
    # A value that is zero by construction, like the start of a random walk, has nothing to check.
    free = {
        name: (draws != 0).any(["chain", "draw"]).to_numpy() for name, draws in posterior.items()
    }

    def each(values: xr.Dataset) -> np.ndarray:
        return np.concatenate([values[name].to_numpy()[free[name]] for name in free])

    return {
        "max_rhat": float(each(az.rhat(posterior)).max()),
        "min_ess_bulk": float(each(az.ess(posterior, method="bulk")).min()),
        "min_ess_tail": float(each(az.ess(posterior, method="tail")).min()),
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
