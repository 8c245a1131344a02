"""Which models each species gets, and the part that each plays."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from gadid.recruitment.model import Model

Descriptions = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Plan:
    """One species' models by name."""

    mixed: Descriptions
    tests: list[list[str]]
    bayesian: Descriptions
    final: str

    @property
    def final_model(self) -> Model:
        return Model(**self.bayesian[self.final])

    @property
    def mixed_twin(self) -> str | None:
        """The mixed model with the same description as the final one."""
        return _find(self.mixed, self.final_model)

    @property
    def beverton_holt_twin(self) -> str | None:
        """The final model under the other curve."""
        twin = _find(self.bayesian, replace(self.final_model, curve="beverton_holt"))
        return None if twin == self.final else twin


def plan_species(config: Mapping[str, Any]) -> dict[str, Plan]:
    """A plan for each species that has both stocks and a ladder."""
    present = {stock["species"] for stock in config["stocks"]}
    return {
        species: Plan(
            mixed={name: config["models"][name] for name in ladder["mixed"]},
            tests=ladder["tests"],
            bayesian={name: config["models"][name] for name in ladder["bayesian"]},
            final=ladder["final"],
        )
        for species, ladder in config["ladders"].items()
        if species in present
    }


def _find(descriptions: Descriptions, model: Model) -> str | None:
    return next((name for name, terms in descriptions.items() if Model(**terms) == model), None)
