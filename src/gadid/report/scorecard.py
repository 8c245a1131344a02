"""Set each published claim beside our estimate, with a verdict that its rule computes.

A result that shows nothing must not pass. resources/README.md states the rules in words.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.estimates import BOUNDS, Finding

REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_TESTABLE = VERDICTS = (
    "reproduced",
    "partly",
    "not reproduced",
    "not testable",
)
PASSED = (REPRODUCED, PARTLY)
RULES = {
    "above": "above {threshold:g}",
    "below": "below {threshold:g}",
    "near": "within {threshold:g} of the published value",
    "spans": "its interval holds {threshold:g}",
    "within": "its interval is within ±{threshold:g}",
    "none": "no test is possible",
}
OPTIONAL = ["id", "if_no_effect", "needs", "remark", "mc_error"]
COLUMNS = [
    *("study", "claim", "published", *BOUNDS, "verdict", "rule", "quantity"),
    *("id", "reason", "could_flip", "contradicted"),
]
# A verdict could flip if it changes when the estimate moves by this many Monte Carlo errors.
MC_ERRORS = 2


def replication_table(
    claims: pd.DataFrame, findings: Sequence[pd.DataFrame], studies: Sequence[str]
) -> pd.DataFrame:
    """The claims of the studies that were built. `findings` has a table for each of `studies`."""
    table = claims[claims.study.isin(studies)]
    found = [rows.assign(study=study) for study, rows in zip(studies, findings, strict=True)]
    known = pd.concat(found) if found else pd.DataFrame(columns=["study", "key", *BOUNDS])
    table = table.merge(known, how="left", on=["study", "key"])
    table = table.reindex(columns=table.columns.union(OPTIONAL))
    # Each claim's verdict and reason: as estimated, and then moved either way.
    outcomes = [_outcomes(claim) for claim in table.itertuples()]
    by_id = dict(zip(table.id, outcomes, strict=True))
    records = []
    for claim, own in zip(table.itertuples(), outcomes, strict=True):
        basis = [REPRODUCED]
        if isinstance(claim.needs, str):
            basis = [verdict for verdict, _ in by_id.get(claim.needs, [(NOT_TESTABLE, "")])]
        possible = [_given(outcome, needed, claim.needs) for needed in basis for outcome in own]
        verdict, reason = possible[0]
        remarks = [reason, claim.remark if isinstance(claim.remark, str) else ""]
        could_flip = any(other != verdict for other, _ in possible)
        records.append((_in_words(claim), verdict, " ".join(filter(None, remarks)), could_flip))
    judged = pd.DataFrame(records, columns=["rule", "verdict", "reason", "could_flip"])
    is_ruled_out = np.array([_is_ruled_out(claim) for claim in table.itertuples()], bool)
    judged["contradicted"] = (judged.verdict == NOT_REPRODUCED) & is_ruled_out
    return table.assign(**judged)[COLUMNS]


def verdict(
    rule: str,
    threshold: float,
    published: float,
    estimate: float,
    lower: float,
    upper: float,
    if_no_effect: float = np.nan,
) -> str:
    """Apply one rule."""
    return _judge(rule, threshold, published, if_no_effect, Finding(estimate, lower, upper))[0]


def _outcomes(claim: Any) -> list[tuple[str, str]]:
    bounds = np.array([claim.estimate, claim.lower, claim.upper], float)
    step = MC_ERRORS * np.nan_to_num(claim.mc_error, posinf=0)
    test = claim.rule, claim.threshold, claim.published, claim.if_no_effect
    return [_judge(*test, Finding(*(bounds + shift))) for shift in (0, -step, step)]


def _is_ruled_out(claim: Any) -> bool:
    """Whether the whole interval lies where the claim is false."""
    reach = claim.threshold
    lowest, highest = {
        "above": (claim.threshold, np.inf),
        "below": (-np.inf, claim.threshold),
        "near": (claim.published - reach, claim.published + reach),
        "within": (-reach, reach),
    }.get(claim.rule, (claim.threshold, claim.threshold))
    return bool(claim.upper < lowest or claim.lower > highest)


def _given(outcome: tuple[str, str], needed: str, needs: str) -> tuple[str, str]:
    if outcome[0] in PASSED and needed != REPRODUCED:
        return NOT_TESTABLE, f"It passes, but that shows nothing unless {needs} is reproduced."
    return outcome


def _judge(
    rule: str, threshold: float, published: float, if_no_effect: float, found: Finding
) -> tuple[str, str]:
    """The verdict and, where the figures do not make it plain, the reason."""
    if rule not in RULES:
        raise GadidError(f"claims.csv: '{rule}' is not a rule. {suggest(rule, RULES)}")
    if rule == "none":
        return NOT_TESTABLE, ""
    if np.isnan(found.estimate):
        return NOT_TESTABLE, "The data give no estimate."
    if rule == "near":
        return _judge_size(threshold, published, if_no_effect, found)
    if rule == "spans":
        return REPRODUCED if _holds(found, threshold) else NOT_REPRODUCED, ""
    if rule == "within":
        if -threshold <= found.lower and found.upper <= threshold:
            return REPRODUCED, ""
        return (
            (NOT_TESTABLE, "Its interval is too wide.")
            if _holds(found, 0)
            else (NOT_REPRODUCED, "")
        )
    if (found.estimate - threshold) * (1 if rule == "above" else -1) <= 0:
        return NOT_REPRODUCED, ""
    if _holds(found, threshold):
        return NOT_REPRODUCED, "It leans that way, but its interval holds the threshold."
    return REPRODUCED, ""


def _judge_size(
    threshold: float, published: float, if_no_effect: float, found: Finding
) -> tuple[str, str]:
    gap = abs(found.estimate - published)
    if gap > threshold and not _holds(found, published):
        return NOT_REPRODUCED, ""
    is_nearer_null = np.isnan(found.lower) and abs(found.estimate - if_no_effect) <= gap
    if is_nearer_null or _holds(found, if_no_effect):
        return NOT_REPRODUCED, "It cannot be told from what no effect would give."
    return (REPRODUCED, "") if gap <= threshold else (PARTLY, "Only its interval holds that value.")


def _holds(found: Finding, value: float) -> bool:
    return bool(found.lower <= value <= found.upper)


def _in_words(claim: Any) -> str:
    words = RULES[claim.rule].format(threshold=claim.threshold)
    if claim.rule == "near" and not np.isnan(claim.if_no_effect):
        words += f", and clear of {claim.if_no_effect:g}"
    return f"{words}, given {claim.needs}" if isinstance(claim.needs, str) else words
