"""The one description of a model, which both the mixed and the Bayesian fitter read."""

from dataclasses import dataclass, replace
from typing import Literal

from gadid.core.columns import OTHER
from gadid.models.curves import MODEL_FORMS, Curve, Form
from gadid.models.formulas.expressions import Expression
from gadid.models.formulas.terms import INTERCEPT, Formula, Term, parse

Degree = Literal["none", "linear", "quadratic"]
DEGREE = {"none": 0, "linear": 1, "quadratic": 2, "inverse": 2}
RESIDUALS = ("independent", "ar1", "ar1_by_stock")
MIN_STOCKS = 3
TERMS = ("intercept", "linear", "quadratic")
# Equation 9c divides by temperature. Sea water is never colder than −2 °C, so T + 3 stays above 1.
INVERSE_SHIFT_C = 3.0


def _named(**texts: str) -> tuple[Term, ...]:
    return tuple(Term((Expression.parse(text),), name) for name, text in texts.items())


# The papers' terms, under the names that their results have. The inverse polynomial swaps t² for
# t²·(T̄ + 3)/(T + 3). With 1 and t, that spans the same curves as 1/(T + 3) does, and it keeps the
# meaning of t² near the mean.
_T, _H = "center(temperature_c)", "(log(habitat_km2) - mean_of_stocks(log(habitat_km2)))"
_SHRINKING = f"(mean(temperature_c) + {INVERSE_SHIFT_C}) / (temperature_c + {INVERSE_SHIFT_C})"
TEMPERATURE = _named(linear=_T, quadratic=f"{_T}**2")
INVERSE = _named(linear=_T, quadratic=f"{_T}**2 * ({_SHRINKING})")
HABITAT = _named(linear=_H, quadratic=f"{_H}**2")
BETA_TEMPERATURE = _named(t_linear=_T, t_quadratic=f"{_T}**2")


@dataclass(frozen=True)
class Model:
    """log(R·SPR/S) = alpha(stock, T) − density(S / beta(stock, H, T)) + error.

    Equation 13 of Mantzouni et al. (2010). The intercepts of alpha and beta are always random.
    `alpha` and `beta` are formulas of further terms. The keys for temperature, habitat and
    covariates are short for terms too, and the fitters see only `alpha_formula` and `beta_formula`.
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
    alpha: str = ""
    beta: str = ""

    def __post_init__(self) -> None:
        # YAML and JSON give a list.
        object.__setattr__(self, "covariates", tuple(self.covariates))

    @property
    def form(self) -> Form:
        return MODEL_FORMS[self.curve]

    @property
    def alpha_formula(self) -> Formula:
        columns = (Expression(name, "column", name) for name in self.covariates)
        terms = (*self.temperature_terms, *(Term((one,), OTHER + one.text) for one in columns))
        by_stock = terms if self.random_slopes else ()
        return Formula((INTERCEPT, *terms), (INTERCEPT, *by_stock)) + parse(self.alpha)

    @property
    def beta_formula(self) -> Formula:
        terms = (
            *HABITAT[: DEGREE[self.habitat]],
            *BETA_TEMPERATURE[: DEGREE[self.beta_temperature]],
        )
        return Formula((INTERCEPT, *terms), (INTERCEPT,)) + parse(self.beta)

    @property
    def own_formula(self) -> Formula:
        """All the terms that `alpha` and `beta` add."""
        return parse(self.alpha) + parse(self.beta)

    @property
    def has_formula(self) -> bool:
        return bool(self.alpha or self.beta)

    @property
    def temperature_terms(self) -> tuple[Term, ...]:
        terms = INVERSE if self.alpha_temperature == "inverse" else TEMPERATURE
        return terms[: DEGREE[self.alpha_temperature]]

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
        needs_more = self.correlated or self.lagged_survival or self.covariates or self.has_formula
        return self.linear and self.stocks == "all" and not needs_more

    def nests(self, other: "Model") -> bool:
        """Whether `other` is this model, on the same rows, with some parameters fixed."""
        same = ("curve", "lagged_survival", "stocks")
        parts = (self.alpha_formula, other.alpha_formula), (self.beta_formula, other.beta_formula)
        switches = ("correlated", "drift", "shared_years")
        return (
            self != other
            and all(getattr(self, key) == getattr(other, key) for key in same)
            and all(own.holds(theirs) for own, theirs in parts)
            and all(getattr(self, key) >= getattr(other, key) for key in switches)
            and RESIDUALS.index(self.residuals) >= RESIDUALS.index(other.residuals)
            and (self.variance == "stock" or other.variance == "common")
        )

    def same_fixed_effects(self, other: "Model") -> bool:
        """Whether the two differ only in variances, so that REML can compare them."""
        keys = ("random_slopes", "correlated", "variance", "residuals", "drift", "shared_years")
        same = replace(self, **{key: getattr(other, key) for key in (*keys, "alpha", "beta")})
        return (
            same == other
            and set(self.alpha_formula.fixed) == set(other.alpha_formula.fixed)
            and set(self.beta_formula.fixed) == set(other.beta_formula.fixed)
        )
