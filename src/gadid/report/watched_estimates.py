"""Which estimates `verify` watches. A study lists its own in its study.yaml."""

from typing import NamedTuple

from gadid.studies import catalogue


class Watched(NamedTuple):
    """`labels` are the columns that name a row, and `column` holds the estimate.

    `spread` is the columns of its posterior interval or, if nothing is sampled, a tolerance for the
    optimiser and rounding. `rows` is a query that picks those to watch.
    """

    labels: list[str]
    column: str
    spread: tuple[str, str] | float
    is_relative: bool = False
    rows: str = ""


# The results of `gadid fit`, `forecast` and `advise`. Where the likelihood is flat, the optimiser
# can stop elsewhere on another machine, so a curve's terms may move by a share of their intervals.
CURVE, POINT = ["stock", "curve", "residuals"], ["stock", "warming_c"]
# a and b are in the file's own units, so they stay as they are if a unit is mislabelled.
UNITS = ["ssb_unit", "recruit_unit"]
SLOPE = "slope", ("slope_lower", "slope_upper")
F_POINTS = ("f_msy", "f_msy_lower", "f_msy_upper", "f_p05", "f_lim")
TONNES = ("b_lim_t", "b_pa_t", "msy_b_trigger_t", "msy_t", "b_msy_t")
SKILL = Watched(["species", "model", "horizon"], "crps", 0.001)
OF_SPECIES = {
    "curves": [
        Watched(CURVE, "loglik", 0.01),
        Watched([*CURVE, *UNITS], "a", ("a_lower", "a_upper")),
        Watched([*CURVE, *UNITS], "b", ("b_lower", "b_upper")),
    ],
    "effects": [Watched([*CURVE, "term"], *SLOPE)],
}
OF_STUDIES = {
    "profiles": {"proxy": [Watched(["stock"], "correlation", 1e-4)]},
    "forecast": {
        "skill": [SKILL],
        "conditional_skill": [SKILL],
        "next_years": [
            Watched(["stock", "year_class"], column, 0.001, True, "basis == 'headline'")
            for column in ("median_thousands", "upper90_thousands")
        ],
    },
    "advice": {
        "reference_points": [
            *(Watched(POINT, column, 0.005) for column in F_POINTS),
            *(Watched(POINT, column, 0.01, is_relative=True) for column in TONNES),
        ],
        "effects": [Watched(["stock"], *SLOPE)],
    },
}


def watched_in(table: str) -> list[Watched]:
    """The table is named as STUDY/NAME."""
    study, _, name = table.partition("/")
    if study in OF_STUDIES:
        return OF_STUDIES[study].get(name, [])
    if study in catalogue.of_the_panel():
        return _listed(study, name)
    return OF_SPECIES.get(name) or _listed("species", name) or _listed("hierarchy", name)


def _listed(package: str, table: str) -> list[Watched]:
    entry = catalogue.description(package).get("watched", {}).get(table)
    if not entry:
        return []
    spread = tuple(entry["spread"]) if isinstance(entry["spread"], list) else entry["spread"]
    return [Watched(**entry | {"spread": spread})]
