"""Check the models that `hierarchy.models` names, before a run is planned."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.names import RESERVED
from gadid.models.formulas.terms import parse
from gadid.settings.hierarchy import HierarchyGroup

# A model's name is also that of a target, so it cannot be one of the other rules' either.
RULE_VERBS = ("fit", "draw", "tabulate", "tidy", "fetch", "write", "map", "split", "build", "read")


def own_models(config: Mapping[str, Any], species: Collection[str]) -> dict[str, dict[str, Any]]:
    """Each one's settings. As the command does, it takes the run's `years` and `seed`."""
    found = {}
    for name, given in config["hierarchy"]["models"].items():
        try:
            is_taken = name in (*RESERVED, *species) or str(name).partition("_")[0] in RULE_VERBS
            if is_taken or not re.fullmatch(r"[a-z][a-z0-9_]*", str(name)):
                raise GadidError(
                    "a model's name is that of its target and its folder. Give one in small "
                    "letters, digits and _ that no species, study or rule has."
                )
            found[name] = {key: config[key] for key in ("years", "seed")} | given
            chosen = HierarchyGroup.of(found[name])
            for formula in (chosen.alpha, chosen.beta, *chosen.against):
                parse(formula)
        except GadidError as error:
            raise GadidError(f"config.yaml: hierarchy.models.{name}: {error}") from None
    return found
