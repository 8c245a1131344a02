"""Which models each species gets, and the part that each plays."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from gadid.core.notices import Notice
from gadid.models.description import MIN_STOCKS, Model
from gadid.panel.available import Available

Descriptions = dict[str, dict[str, Any]]
REFERENCE = "reference"


@dataclass(frozen=True)
class Plan:
    """One species' models by name. With too few stocks it has none, and no `final`."""

    mixed: Descriptions
    tests: list[list[str]]
    bayesian: Descriptions
    final: str | None
    has_spr: bool = True
    left_out: tuple[Notice, ...] = ()
    has_regions: bool = False

    @property
    def final_model(self) -> Model:
        return Model(**self.bayesian.get(self.final or "", {}))

    @property
    def mixed_twin(self) -> str | None:
        """The mixed model with the same description as the final one."""
        return _find(self.mixed, self.final_model)

    @property
    def reference(self) -> dict[str, Any]:
        """The model of the headline's test: the final one's fixed terms, with years that run in
        spells, productivity that drifts, and good and bad years that neighbours share.
        """
        final = self.final_model
        return {
            "habitat": final.habitat,
            "alpha_temperature": "linear" if final.alpha_temperature == "linear" else "quadratic",
            "residuals": "ar1",
            "drift": True,
            "shared_years": self.has_regions,
        }

    @property
    def headline(self) -> str:
        """The name of the reference model: its own in the mixed ladder, if it is there."""
        return _find(self.mixed, Model(**self.reference)) or REFERENCE

    @property
    def temperature_tests(self) -> Descriptions:
        """The mixed models in which all stocks share temperature's terms, and the reference."""
        tested = {
            name: terms
            for name, terms in self.mixed.items()
            if (model := Model(**terms)).uses_temperature and not model.random_slopes
        }
        return tested | {self.headline: self.reference}

    @property
    def sampled(self) -> Descriptions:
        """Every model that may be asked for as a Bayesian fit."""
        return {REFERENCE: self.reference} | self.bayesian

    @property
    def beverton_holt_twin(self) -> str | None:
        """The final model under the other curve."""
        twin = _find(self.bayesian, replace(self.final_model, curve="beverton_holt"))
        return None if twin == self.final else twin

    @property
    def normal_beta_twins(self) -> list[str]:
        """The final model with the paper's normal beta, under each curve. Both, or neither."""
        normal = replace(self.final_model, beta_distribution="normal")
        curves = ("ricker", "beverton_holt")
        twins = [_find(self.bayesian, replace(normal, curve=curve)) for curve in curves]
        return list(filter(None, twins)) if all(twins) else []


def plan_species(config: Mapping[str, Any], species: str, has: Available) -> Plan:
    """The species' ladder, less what its data cannot support, with the reasons."""
    is_built_in = not (config["data"] or config.get("species"))
    applies = is_built_in or species in config.get("written_ladders", ())
    ladder = config["ladders"].get(species) if applies else None
    own = ladder is None
    ladder = ladder or config["own_ladder"]
    reasons = {
        "with no SPR, it is taken as 1 kg and K_eq and reference points are left out": not has.spr,
        "there is no temperature to test, so its effects are left out": not has.temperature,
        "there are no habitat areas, or too few, so their effects are left out": not has.habitat,
        "there are no regions, so no year effects are shared": not has.regions,
    }

    if has.stocks < MIN_STOCKS:
        reasons = {
            f"there are fewer than {MIN_STOCKS} stocks to pool, so each is fitted alone": True
        }
    applying = "; ".join(reason for reason, applies in reasons.items() if applies)

    def supported(names: list[str]) -> Descriptions:
        models = {name: Model(**config["models"][name]) for name in names}
        return {
            name: config["models"][name]
            for name, model in models.items()
            if has.stocks >= model.min_stocks
            and (has.temperature or not model.uses_temperature)
            and (has.regions or not model.shared_years)
            and (has.habitat or model.habitat == "none")
        }

    mixed, bayesian = supported(ladder["mixed"]), supported(ladder["bayesian"])
    final = ladder["final"] if ladder.get("final") in bayesian else next(iter(bayesian), None)
    return Plan(
        mixed=mixed,
        tests=[pair for pair in ladder["tests"] if set(pair) <= set(mixed)],
        bayesian={final: bayesian[final]} if own and final else bayesian,
        final=final,
        has_spr=has.spr,
        has_regions=has.regions,
        left_out=(Notice("models_left_out", f"{species}: {applying}."),) if applying else (),
    )


def forecast_candidates(config: Mapping[str, Any], plan: Plan, has: Available) -> Descriptions:
    """The species' own model and the configured ones, less any terms that its data lack."""
    lacking = {} if has.temperature else {"alpha_temperature": "none", "beta_temperature": "none"}
    lacking |= {} if has.habitat else {"habitat": "none"}
    candidates = {name: config["models"][name] for name in config["forecast"]["candidates"]}
    if plan.final and plan.final_model.forecasts:
        candidates = {"paper's model": plan.bayesian[plan.final], **candidates}
    alone = {} if has.regions else {"shared_years": False}
    return {name: terms | lacking | alone for name, terms in candidates.items()}


def _find(descriptions: Descriptions, model: Model) -> str | None:
    return next((name for name, terms in descriptions.items() if Model(**terms) == model), None)
