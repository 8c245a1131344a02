"""Set each published claim beside our estimate, with a verdict that its rule computes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.estimates import BOUNDS

REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_TESTABLE = VERDICTS = (
    "reproduced",
    "partly",
    "not reproduced",
    "not testable",
)
RULES = {
    "above": "above {threshold:g}",
    "below": "below {threshold:g}",
    "near": "within {threshold:g} of the published value",
    "spans": "its interval holds {threshold:g}",
    "none": "no test is possible",
}
COLUMNS = ["study", "claim", "published", *BOUNDS, "verdict", "rule", "quantity"]


def replication_table(
    claims: pd.DataFrame, findings: Sequence[pd.DataFrame], studies: Sequence[str]
) -> pd.DataFrame:
    """The claims of the studies that were built. `findings` has a table for each of `studies`."""
    table = claims[claims.study.isin(studies)]
    found = [rows.assign(study=study) for study, rows in zip(studies, findings, strict=True)]
    known = pd.concat(found) if found else pd.DataFrame(columns=["study", "key", *BOUNDS])
    table = table.merge(known, how="left", on=["study", "key"])
    inputs = table[["rule", "threshold", "published", *BOUNDS]].to_numpy()
    table["verdict"] = [verdict(*row) for row in inputs]
    table["rule"] = [RULES[rule].format(threshold=threshold) for rule, threshold, *_ in inputs]
    return table[COLUMNS]


def verdict(
    rule: str, threshold: float, published: float, estimate: float, lower: float, upper: float
) -> str:
    """Apply one rule. resources/README.md states them in words."""
    if rule not in RULES:
        raise GadidError(f"claims.csv: '{rule}' is not a rule. {suggest(rule, RULES)}")
    if rule == "none" or np.isnan(estimate):
        return NOT_TESTABLE
    if rule == "near":
        gap = abs(estimate - published)
        compatible = gap <= 2 * threshold if np.isnan(lower) else lower <= published <= upper
        return REPRODUCED if gap <= threshold else PARTLY if compatible else NOT_REPRODUCED
    if rule == "spans":
        return REPRODUCED if lower <= threshold <= upper else NOT_REPRODUCED
    sign = 1 if rule == "above" else -1
    if sign * (estimate - threshold) <= 0:
        return NOT_REPRODUCED
    return PARTLY if lower <= threshold <= upper else REPRODUCED
