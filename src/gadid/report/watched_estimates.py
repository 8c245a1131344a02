"""Which estimates `verify` watches."""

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
