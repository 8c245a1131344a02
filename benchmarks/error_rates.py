"""How often the tests of `gadid fit` find what is not there, on simulated Ricker stocks."""

import numpy as np
import pandas as pd

import gadid
from gadid.core.random_streams import stream
from gadid.panel.simulate import red_noise

STOCKS = 1000
SCENARIOS = [(40, 0.0), (40, 0.6), (20, 0.6)]
A, B = 4.0, 3e-5


def simulated(years: int, phi: float) -> pd.DataFrame:
    """No shift, and a covariate with no effect. It and SSB have an autocorrelation of 0.6."""
    rng, tables = stream(0, "error rates", years, phi), []
    for stock in range(STOCKS):
        ssb = 2.5e4 * np.exp(0.6 * red_noise(rng, years, 0.6))
        recruits = A * ssb * np.exp(0.5 * red_noise(rng, years, phi) - B * ssb)
        columns = {"year_class": range(1980, 1980 + years), "x": red_noise(rng, years, 0.6)}
        amounts = {"ssb_t": ssb, "recruits_thousands": recruits}
        tables.append(pd.DataFrame({"stock": f"s{stock}"} | columns | amounts))
    return pd.concat(tables)


def rates(years: int, phi: float) -> dict[str, float]:
    table = simulated(years, phi)
    effects = gadid.fit(table, curve="ricker", covariate="x").effects
    plain = gadid.fit(table.drop(columns="x"), curve="ricker", ar1="both")
    covers = plain.curves.b_lower.lt(B) & plain.curves.b_upper.gt(B)
    return {
        "years": years,
        "phi": phi,
        **(effects.p_value < 0.05).groupby("effect, " + effects.residuals).mean(),
        "shift, ar1": (plain.shifts.p_value < 0.05).mean(),
        "shift, independent": (plain.shifts.p_independent < 0.05).mean(),
        **covers.groupby("b covered, " + plain.curves.residuals).mean(),
    }


if __name__ == "__main__":
    print(pd.DataFrame([rates(*scenario) for scenario in SCENARIOS]).to_string(index=False))
