"""The prior of each of a hierarchy's parameters, by name.

Coefficients have normal priors, and spreads half-normal ones. The papers' terms take their scales
from models.yaml. A formula's term takes `alpha_term` or `log_beta_term` for each SD of the part of
its column that the other columns leave. That is free of units, and stays wide where columns are
nearly collinear, as x and x² are.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gadid.core.errors import GadidError, suggest
from gadid.models.description import BETA_TEMPERATURE
from gadid.models.formulas.columns import Part
from gadid.models.observations import Rows, covariate_column

# The key under which `with_own` keeps the user's priors.
OWN = "by_name"
# The key in models.yaml of each prior that is one number.
SCALES = {"sigma": "sigma", "phi": "ar1", "drift_sd": "drift", "year_sd": "shared_years"}


class Prior(NamedTuple):
    mean: float
    sd: float


def named_priors(rows: Rows, config: Mapping[str, Any]) -> dict[str, Prior]:
    """Such as `alpha[temperature]` and `beta_sd[intercept]`. Beta is over the typical SSB.

    An intercept's prior is for its value where the formula's columns are at their means.
    """
    model = rows.model
    # Centring the intercept on the data's mean makes the prior free of the recruits' unit.
    level, unit = rows.y.mean(), 1.0
    if model.alpha_temperature == "inverse":
        unit = max(level, 1.0)
        level = np.log(unit)
    beta = "normal_beta" if model.beta_distribution == "normal" else "log_beta"
    per_sd = {
        covariate_column(name): config["covariate"] / x.std()
        for name, x in zip(model.covariates, rows.covariates.T, strict=True)
    }
    means = {
        "alpha": _paired(model.alpha_terms, np.divide(config["alpha_mean"], unit)) | per_sd,
        "beta": _paired(model.habitat_terms, config[f"{beta}_mean"])
        | _paired(temperature_on_beta(rows), config["log_beta_temperature"]),
    }
    spreads = {
        "alpha": _paired(model.random_alpha_terms, np.divide(config["alpha_spread"], unit)),
        "beta": {"intercept": config[f"{beta}_spread"]},
    }
    found = {}
    for name, part, key in (
        ("alpha", rows.alpha, "alpha_term"),
        ("beta", rows.beta, "log_beta_term"),
    ):
        for term in part.fixed:
            sd = means[name].get(term) or config[key] / _own_sd(part, term)
            found[f"{name}[{term}]"] = Prior(0.0, sd)
        for term, values in part.by_stock.items():
            sd = spreads[name].get(term) or config["covariate"] / values.std()
            found[f"{name}_sd[{term}]"] = Prior(0.0, sd)
    found["alpha[intercept]"] = found["alpha[intercept]"]._replace(mean=level)
    has = {"phi": model.residuals != "independent", "drift_sd": model.drift}
    has |= {"sigma": True, "year_sd": model.shared_years}
    found |= {name: Prior(0.0, config[key]) for name, key in SCALES.items() if has[name]}
    return found | config.get(OWN, {})


def with_own(
    rows: Rows,
    config: Mapping[str, Any],
    own: Mapping[str, tuple[float | None, float]],
    is_strict: bool = True,
) -> dict[str, Any]:
    """The priors of models.yaml, with the user's. Each has an SD, and may have a mean.

    A term's own name stands for its coefficient in alpha or, failing that, in beta. The mean of
    beta's intercept is the log of tonnes. A name that the model lacks is an error if `is_strict`.
    """
    known = named_priors(rows, config)
    squeezed = {name.replace(" ", ""): name for name in known}
    chosen = {}
    for given, (mean, sd) in own.items():
        forms = (form.format(given.replace(" ", "")) for form in ("{}", "alpha[{}]", "beta[{}]"))
        name = next((squeezed[form] for form in forms if form in squeezed), None)
        if name is None and not is_strict:
            continue
        if name is None:
            raise GadidError(f"--prior: the model has no '{given}'. {suggest(given, known)}")
        if mean and not is_coefficient(name):
            raise GadidError(f"--prior: that of {name} is centred on zero. Give only its scale.")
        if mean is not None and name == "beta[intercept]":
            mean -= np.log(rows.typical_ssb_t)
        chosen[name] = Prior(known[name].mean if mean is None else mean, sd)
    scales = {key: chosen[name].sd for name, key in SCALES.items() if name in chosen}
    return {**config, **scales, OWN: chosen}


def is_coefficient(name: str) -> bool:
    return name.startswith(("alpha[", "beta["))


def temperature_on_beta(rows: Rows) -> list[str]:
    """The names of the columns that the key `beta_temperature` gives."""
    return [term.name for term in BETA_TEMPERATURE[: len(rows.model.beta_temperature_terms)]]


def _paired(terms: Any, scales: Any) -> dict[str, float]:
    return dict(zip(terms, map(float, scales), strict=False))


def _own_sd(part: Part, term: str) -> float:
    others = np.column_stack([x for name, x in part.fixed.items() if name != term])
    span = np.linalg.qr(others)[0]
    return float((part.fixed[term] - span @ (span.T @ part.fixed[term])).std())
