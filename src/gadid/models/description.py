"""The one description of a model, which both the mixed and the Bayesian fitter read."""

from dataclasses import dataclass, replace
from typing import Literal

from gadid.models.curves import MODEL_FORMS, Curve, Form

Degree = Literal["none", "linear", "quadratic"]
DEGREE = {"none": 0, "linear": 1, "quadratic": 2, "inverse": 2}
RESIDUALS = ("independent", "ar1", "ar1_by_stock")
MIN_STOCKS = 3
TERMS = ("intercept", "linear", "quadratic")


@dataclass(frozen=True)
class Model:
    """log(R·SPR/S) = alpha(stock, T) − density(S / beta(stock, H, T)) + error.

    Equation 13 of Mantzouni et al. (2010). The intercepts of alpha and beta are always random.
    """

    curve: Curve = "ricker"
    alpha_temperature: Degree | Literal["inverse"] = "none"
    beta_temperature: Degree = "none"
    habitat: Degree = "none"
    random_slopes: bool = False
    correlated: bool = False
    variance: Literal["common", "stock"] = "stock"
    lagged_survival: bool = False
    residuals: Literal["independent", "ar1", "ar1_by_stock"] = "independent"
    drift: bool = False
    shared_years: bool = False
    stocks: Literal["all", "low_autocorrelation"] = "all"
    beta_distribution: Literal["lognormal", "normal"] = "lognormal"
    # Other columns that act on alpha, with a slope for each stock if `random_slopes`.
    covariates: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # YAML and JSON give a list.
        object.__setattr__(self, "covariates", tuple(self.covariates))

    @property
    def form(self) -> Form:
        return MODEL_FORMS[self.curve]

    @property
    def alpha_terms(self) -> tuple[str, ...]:
        return TERMS[: DEGREE[self.alpha_temperature] + 1]

    @property
    def random_alpha_terms(self) -> tuple[str, ...]:
        return self.alpha_terms if self.random_slopes else TERMS[:1]

    @property
    def random_covariates(self) -> tuple[str, ...]:
        return self.covariates if self.random_slopes else ()

    @property
    def habitat_terms(self) -> tuple[str, ...]:
        return TERMS[: DEGREE[self.habitat] + 1]

    @property
    def beta_temperature_terms(self) -> tuple[str, ...]:
        return TERMS[1 : DEGREE[self.beta_temperature] + 1]

    @property
    def min_stocks(self) -> int:
        return max(MIN_STOCKS, len(self.habitat_terms) + 1)

    @property
    def uses_temperature(self) -> bool:
        return self.alpha_temperature != "none" or self.beta_temperature != "none"

    @property
    def linear(self) -> bool:
        """Whether it can be fitted as a linear mixed model."""
        straight = self.form.straight_in is not None and self.alpha_temperature != "inverse"
        return straight and not (self.correlated and self.serial)

    @property
    def serial(self) -> bool:
        """Whether rows are tied through time or across stocks, beyond their stock's effects."""
        return self.residuals != "independent" or self.drift or self.shared_years

    @property
    def forecasts(self) -> bool:
        """Whether the rolling forecast test can fit it."""
        needs_more = self.correlated or self.lagged_survival or self.covariates
        return self.linear and self.stocks == "all" and not needs_more

    def nests(self, other: "Model") -> bool:
        """Whether `other` is this model, on the same rows, with some parameters fixed."""
        same = ("curve", "lagged_survival", "stocks")
        terms = (
            "alpha_terms",
            "random_alpha_terms",
            "habitat_terms",
            "beta_temperature_terms",
            "covariates",
            "random_covariates",
        )
        switches = ("correlated", "drift", "shared_years")
        return (
            self != other
            and all(getattr(self, key) == getattr(other, key) for key in same)
            and all(set(getattr(self, key)) >= set(getattr(other, key)) for key in terms)
            and all(getattr(self, key) >= getattr(other, key) for key in switches)
            and RESIDUALS.index(self.residuals) >= RESIDUALS.index(other.residuals)
            and (self.variance == "stock" or other.variance == "common")
        )

    def same_fixed_effects(self, other: "Model") -> bool:
        """Whether the two differ only in variances, so that REML can compare them."""
        keys = ("random_slopes", "correlated", "variance", "residuals", "drift", "shared_years")
        return replace(self, **{key: getattr(other, key) for key in keys}) == other
