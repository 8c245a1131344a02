"""The part of `moved` for the models."""

MOVED: dict[str, list[str]] = {
    "core.palette": ["compat.curve_colours"],
    "models.bayes.collapsed": ["compat.collapsed_prior"],
    "models.bayes.sampling": ["models.bayes.samplers"],
    "recruitment.collapsed": ["compat.collapsed_prior"],
    "sampling": ["models.bayes.samplers"],
}
