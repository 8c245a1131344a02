"""Which estimates `verify` watches."""

from typing import NamedTuple

# For each kind of table: the columns that name a row, the estimate, and either the columns of its
# posterior interval or, if nothing is sampled, a tolerance for the optimiser and rounding.
KEY_COLUMNS: dict[str, tuple[list[str], str, tuple[str, str] | float]] = {
    "single_stock": (["stock", "curve", "temperature"], "sigma", 1e-5),
    "mixed_models": (["model", "method"], "loglik", 0.01),
    "parameters": (["parameter"], "estimate", ("lower", "upper")),
    "alpha": (["stock"], "mean", ("mean_lower", "mean_upper")),
    "joint": (["difference"], "estimate", ("lower", "upper")),
    "model_selection": (["model"], "aic", 0.01),
    "production": (["z", "condition", "egg_survival", "window"], "potential_recruits", 0.01),
    "biomass": (["species", "year"], "ssb_t", ("lower", "upper")),
    "skill": (["species", "model", "horizon"], "crps", 0.001),
    "conditional_skill": (["species", "model", "horizon"], "crps", 0.001),
    "proxy": (["stock"], "correlation", 1e-4),
}


class Watched(NamedTuple):
    """The first three are as in KEY_COLUMNS. `rows` is a query that picks those to watch."""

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
OF_SPECIES = {
    "curves": [
        Watched(CURVE, "loglik", 0.01),
        Watched([*CURVE, *UNITS], "a", ("a_lower", "a_upper")),
        Watched([*CURVE, *UNITS], "b", ("b_lower", "b_upper")),
    ],
    "effects": [Watched([*CURVE, "term"], *SLOPE)],
}
OF_STUDIES = {
    "forecast": {
        "next_years": [
            Watched(["stock", "year_class"], column, 0.001, True, "basis == 'headline'")
            for column in ("median_thousands", "upper90_thousands")
        ]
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
    if name in KEY_COLUMNS:
        return [Watched(*KEY_COLUMNS[name])]
    return OF_STUDIES.get(study, OF_SPECIES).get(name, [])
