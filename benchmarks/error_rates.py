"""How often the tests of `gadid fit` find what is not there, on simulated stocks."""

import warnings

import numpy as np
import pandas as pd

import gadid
from gadid.core.random_streams import red_noise, stream
from gadid.models.curves import FORMS

STOCKS = 1000
SCENARIOS = [(40, 0.0), (40, 0.6), (20, 0.6)]
FALLING_SSB = [("beverton_holt", 1), ("hockey_stick", 1), ("constant", 1), ("beverton_holt", 0.3)]
SPECIES = 400
POOLS = [(5, 0, 0, 0.3), (5, 0.4, 0, 0), (15, 0.4, 0, 0), (5, 0.2, 0.2, 0)]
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


def shifts_as_ssb_falls(curve: str, step: float) -> dict[str, object]:
    """SSB falls elevenfold in 40 years. From the 23rd, recruits are multiplied by `step`."""
    rng, tables = stream(0, "falling SSB", curve, step), []
    b = 2.5e4 if FORMS[curve].b_is_ssb else B
    for stock in range(STOCKS):
        ssb = 2.5e4 * np.exp(np.linspace(1.2, -1.2, 40) + 0.3 * red_noise(rng, 40, 0.6))
        logs = FORMS[curve].log_shape(ssb, np.array(b), np.array(1)) + rng.normal(0, 0.5, 40)
        recruits = np.exp(logs) * np.where(np.arange(40) < 22, 1, step)
        amounts = {"ssb_t": ssb, "recruits_thousands": recruits}
        tables.append(pd.DataFrame({"stock": stock, "year_class": range(1980, 2020)} | amounts))
    found = gadid.fit(pd.concat(tables), curve="constant").shifts.p_value < 0.05
    return {"curve": curve, "step": step, "shift found": found.mean()}


def mean_effects(stocks: int, shared_sd: float, slope: float, slope_sd: float) -> dict[str, float]:
    """Species whose stocks meet one covariate for 30 years, and share an autocorrelated anomaly."""
    rng, tables = stream(0, "mean effects", stocks, shared_sd, slope, slope_sd), []
    for species in range(SPECIES):
        x, shared = red_noise(rng, 30, 0.6), shared_sd * red_noise(rng, 30, 0.7)
        for stock in range(stocks):
            ssb = 2.5e4 * np.exp(0.6 * red_noise(rng, 30, 0.6))
            logs = shared + rng.normal(slope, slope_sd) * x + rng.normal(0, 0.35, 30)
            names = {"species": f"s{species}", "stock": f"{species}.{stock}"}
            amounts = {"ssb_t": ssb, "recruits_thousands": A * ssb * np.exp(logs - B * ssb)}
            tables.append(pd.DataFrame(names | {"year_class": range(1980, 2010), "x": x} | amounts))
    tests = gadid.fit(pd.concat(tables), curve="ricker", covariate="x").pooled_effects
    found = tests[tests.residuals == "ar1"][["p_value", "p_differ"]].lt(0.05).mean()
    return {"stocks": stocks, "shared_sd": shared_sd, "slope": slope, "slope_sd": slope_sd, **found}


if __name__ == "__main__":
    warnings.simplefilter("ignore", gadid.GadidWarning)
    for function, scenarios in (
        (rates, SCENARIOS),
        (shifts_as_ssb_falls, FALLING_SSB),
        (mean_effects, POOLS),
    ):
        print(pd.DataFrame([function(*scenario) for scenario in scenarios]).to_string(index=False))
