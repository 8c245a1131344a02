"""The two samplers. Each runs one attempt, and gives its draws as points of the free vector."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from gadid.models.bayes.compiling import Compiled, FreeSpace, start_jax
from gadid.models.bayes.libraries import freeze_dims_and_data, pm

STATISTICS = {"diverging": bool, "energy": float, "n_steps": np.uint64, "step_size": float}
COMPILERS = ("JAX", "NUMBA")
TRIAL = {"tune": 10, "draws": 1}
# The points by chain and draw, and the statistics of each.
Draws = tuple[np.ndarray, xr.Dataset]


@dataclass(frozen=True)
class FastSampler:
    """nutpie, on a density that gadid compiled. `options` are those of `nutpie.sample`."""

    space: Compiled
    jitter: float
    options: Mapping[str, Any]

    def __post_init__(self) -> None:
        # nutpie does not look into its model until it samples, so only a trial shows that it can.
        self.draw(TRIAL, chains=1, seed=0, cores=1)

    def draw(self, attempt: Mapping[str, Any], chains: int, seed: int, cores: int) -> Draws:
        import nutpie

        trace = nutpie.sample(
            self.space.for_nutpie(self.jitter),
            chains=chains,
            cores=cores,
            seed=seed,
            save_warmup=False,
            progress_bar=False,
            **attempt,
            **self.options,
        )
        return trace["posterior"]["point"].to_numpy(), _statistics(trace)


class PlainSampler:
    """`pm.sample`, through PyMC's public interface alone. It is many times slower."""

    def __init__(self, model: pm.Model, jitter: float) -> None:
        self.space, self.jitter = FreeSpace.of(model), jitter
        # JAX needs to know every shape as it compiles.
        self.frozen = freeze_dims_and_data(model)
        self.mode = _working_mode(self.frozen)

    def draw(self, attempt: Mapping[str, Any], chains: int, seed: int, cores: int) -> Draws:
        """Chains run in turn whatever the `cores`, since JAX cannot be used after a fork."""
        space, seeds = self.space, np.random.SeedSequence(seed).generate_state(chains)
        trace = pm.sample(
            model=self.frozen,
            chains=chains,
            cores=1,
            random_seed=seed,
            init="adapt_diag",
            initvals=[space.split(space.near_origin(own, self.jitter)) for own in seeds],
            progressbar=False,
            compute_convergence_checks=False,
            compile_kwargs={"mode": self.mode},
            idata_kwargs={"include_transformed": True},
            **attempt,
        )
        parts = [trace["posterior"][name].to_numpy() for name in space.start]
        points = np.concatenate([part.reshape(*part.shape[:2], -1) for part in parts], axis=-1)
        return points, _statistics(trace)


def _working_mode(model: pm.Model) -> str | None:
    """The first compiler that gives the gradient. Or None: PyTensor's default, which needs none."""
    for mode in COMPILERS:
        with suppress(Exception):  # It may be the very thing that stopped the fast sampler.
            if mode == "JAX":
                start_jax()
            model.compile_dlogp(mode=mode)(model.initial_point(0))
            return mode
    return None


def _statistics(trace: Any) -> xr.Dataset:
    stats = trace["sample_stats"]
    return xr.Dataset({name: stats[name].astype(kind) for name, kind in STATISTICS.items()})
