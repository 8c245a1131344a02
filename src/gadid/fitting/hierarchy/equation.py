"""A hierarchy in words and symbols."""

from collections.abc import Sequence

import pandas as pd

from gadid.models.curve_draws import CurveDraws
from gadid.models.curves import hierarchy_of
from gadid.models.description import Model


def model_names(models: Sequence[Model]) -> list[str]:
    """What sets each apart from the others, such as `alpha ~ temperature; AR(1)`."""
    described = list(map(_in_words, models))
    common = set.intersection(*map(set, described)) if len(models) > 1 else set()
    names = [
        "; ".join([alpha, *(x for x in rest if x not in common)]) for alpha, *rest in described
    ]
    return [f"{n} ({k})" if names.count(n) > 1 else n for k, n in enumerate(names, start=1)]


def _in_words(model: Model) -> list[str]:
    parts = {
        f"alpha ~ {model.alpha or 1}": True,
        f"beta ~ {model.beta}": model.beta,
        model.form.label: model.curve != Model.curve,
        "AR(1)": model.residuals == "ar1",
        "drift": model.drift,
        "shared years": model.shared_years,
        "one variance": model.variance == "common",
    }
    return [words for words, applies in parts.items() if applies]


def equation(model: Model, coefficients: pd.DataFrame, centre: CurveDraws) -> list[str]:
    """Its lines. u and v are each stock's own effects, which are normal and independent."""
    rows = centre.rows
    if centre.is_slope:
        curve, second, unit = "+ slope·S", "slope", "S in thousand t, and slope = −1/beta"
    else:
        loss = hierarchy_of(model.curve).loss_equation.format(ssb="S", beta="beta")
        curve, second, unit = f"− {loss}", "log(beta)", "S and beta in t"
    errors = ["drift(stock, year)"] * model.drift + ["shared(region, year)"] * model.shared_years
    errors.append("AR(1) error" if model.residuals == "ar1" else "error")
    lines = [f"log(R·SPR/S) = alpha {curve} + {' + '.join(errors)}, with {unit}"]
    for part, left, columns, letter in (
        ("alpha", "alpha", rows.alpha, "u"),
        ("beta", second, rows.beta, "v"),
    ):
        shared = coefficients[coefficients.part == part]
        terms = [_times(f"{row.estimate:.4g}", str(row.term)) for row in shared.itertuples()]
        terms += [_times(f"{letter}{k}(stock)", term) for k, term in enumerate(columns.by_stock)]
        lines.append(f"{left} = {' + '.join(terms)}".replace("+ -", "− ").replace("= -", "= −"))
    return lines


def _times(coefficient: str, term: str) -> str:
    return coefficient if term == "intercept" else f"{coefficient}·{term}"
