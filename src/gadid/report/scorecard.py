"""Set each published claim beside our estimate, and ask two questions of it.

Does the paper's own method give its result, and does that survive a stricter test? A result that
shows nothing must pass neither. resources/README.md states the rules in words.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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
MISSED = (PARTLY, NOT_REPRODUCED)
RULES = {
    "above": "above {threshold:g}",
    "below": "below {threshold:g}",
    "near": "within {threshold:g} of the published value",
    "spans": "its interval holds {threshold:g}",
    "within": "its interval is within ±{threshold:g}",
    "occurs": "it must occur",
    "none": "no test is possible",
}
# The columns that state a rule. With this prefix they state the stricter one.
STATED, STRICTER = ["quantity", "key", "rule", "threshold", "if_no_effect", "needs"], "robust_"
OPTIONAL = [
    *("id", "if_no_effect", "needs", "remark", "reads", "like_paper", "cause_if_missed", "why"),
    *(STRICTER + name for name in STATED),
]
CHOICES = {
    "reads": ("estimate", "interval"),
    "like_paper": ("yes", "no"),
    "cause_if_missed": ("data", "power", "method"),
}
COLUMNS = [
    *("study", "claim", "published", *BOUNDS, "verdict", "rule", "quantity"),
    *("id", "reason", "could_flip", "contradicted", "robust", "cause"),
]
# A verdict could flip if it changes when the estimate moves by this many Monte Carlo errors.
MC_ERRORS = 2


class Outcome(NamedTuple):
    verdict: str
    reason: str


@dataclass(frozen=True)
class Check:
    """One rule, with the finding that it judges."""

    rule: str
    threshold: float
    published: float
    if_no_effect: float
    found: Finding
    reads_estimate: bool = False
    needs: str = ""

    def outcome(self, errors: float = 0) -> Outcome:
        """With the finding moved by that many Monte Carlo errors."""
        if self.rule not in RULES:
            raise GadidError(
                f"claims.csv: '{self.rule}' is not a rule. {suggest(self.rule, RULES)}"
            )
        shift = errors * np.nan_to_num(self.found.mc_error, posinf=0)
        found = Finding(*np.add(self.found[:3], shift))
        if self.reads_estimate:
            plain = self._judge(Finding(found.estimate))
            if plain.verdict == REPRODUCED:
                return plain
        return self._judge(found)

    def is_ruled_out(self) -> bool:
        """Whether the whole interval lies where the claim is false."""
        lowest, highest = {
            "above": (self.threshold, np.inf),
            "below": (-np.inf, self.threshold),
            "near": (self.published - self.threshold, self.published + self.threshold),
            "within": (-self.threshold, self.threshold),
        }.get(self.rule, (self.threshold, self.threshold))
        return bool(self.found.upper < lowest or self.found.lower > highest)

    def in_words(self) -> str:
        words = RULES[self.rule].format(threshold=self.threshold)
        if self.rule == "near" and not np.isnan(self.if_no_effect):
            clear = "nearer to it than to" if self.reads_estimate else "clear of"
            words += f", and {clear} {self.if_no_effect:g}"
        return f"{words}, given {self.needs}" if self.needs else words

    def _judge(self, found: Finding) -> Outcome:
        if self.rule == "none":
            return Outcome(NOT_TESTABLE, "")
        if np.isnan(found.estimate):
            return Outcome(NOT_TESTABLE, "There is no estimate.")
        if self.rule == "near":
            return self._judge_size(found)
        if self.rule == "within":
            return self._judge_absence(found)
        if self.rule == "occurs":
            if found.estimate > 0.5:
                return Outcome(REPRODUCED, "It occurs here too.")
            return Outcome(NOT_REPRODUCED, "It does not occur here.")
        if self.rule == "spans":
            if _holds(found, self.threshold):
                return Outcome(REPRODUCED, f"Its interval holds {self.threshold:g}.")
            return Outcome(NOT_REPRODUCED, f"Its interval does not hold {self.threshold:g}.")
        return self._judge_direction(found)

    def _judge_direction(self, found: Finding) -> Outcome:
        side = f"{self.rule} {self.threshold:g}"
        if (found.estimate - self.threshold) * (1 if self.rule == "above" else -1) <= 0:
            return Outcome(NOT_REPRODUCED, f"The estimate is not {side}.")
        if _holds(found, self.threshold):
            return Outcome(
                NOT_REPRODUCED, f"It leans that way, but its interval holds {self.threshold:g}."
            )
        what = "The estimate" if np.isnan(found.lower) else "Its whole interval"
        return Outcome(REPRODUCED, f"{what} is {side}.")

    def _judge_size(self, found: Finding) -> Outcome:
        gap, near = abs(found.estimate - self.published), f"{self.threshold:g} of the paper's value"
        if gap > self.threshold and not _holds(found, self.published):
            return Outcome(NOT_REPRODUCED, f"The estimate is not within {near}.")
        is_nearer_null = np.isnan(found.lower) and abs(found.estimate - self.if_no_effect) <= gap
        if is_nearer_null or _holds(found, self.if_no_effect):
            if gap > self.threshold:
                return Outcome(NOT_REPRODUCED, f"The estimate is not within {near}.")
            return Outcome(NOT_REPRODUCED, "It cannot be told from what no effect would give.")
        if gap > self.threshold:
            return Outcome(PARTLY, "Only its interval holds the paper's value.")
        clear = "" if np.isnan(found.lower) else ", and its interval is clear of no effect"
        return Outcome(REPRODUCED, f"The estimate is within {near}{clear}.")

    def _judge_absence(self, found: Finding) -> Outcome:
        if -self.threshold <= found.lower and found.upper <= self.threshold:
            return Outcome(REPRODUCED, f"Its whole interval is within ±{self.threshold:g}.")
        if _holds(found, 0):
            return Outcome(NOT_TESTABLE, "Its interval is too wide.")
        return Outcome(NOT_REPRODUCED, "Its interval does not hold zero.")


def replication_table(
    claims: pd.DataFrame, findings: Sequence[pd.DataFrame], studies: Sequence[str]
) -> pd.DataFrame:
    """The claims of the studies that were built. `findings` has a table for each of `studies`."""
    table = claims[claims.study.isin(studies)].reindex(columns=claims.columns.union(OPTIONAL))
    _check_choices(table)
    known = {
        (study, row["key"]): Finding(*(float(row.get(name, np.nan)) for name in Finding._fields))
        for study, rows in zip(studies, findings, strict=True)
        for _, row in rows.iterrows()
    }
    rows = [row for _, row in table.iterrows()]
    own, strict = ([_check(row, known, prefix) for row in rows] for prefix in ("", STRICTER))
    own_by_id, strict_by_id = (dict(zip(table.id, each, strict=True)) for each in (own, strict))
    records = []
    for claim, check, stricter in zip(rows, own, strict, strict=True):
        (verdict, reason), *moved = _possible(check, own_by_id)
        cause, why = _cause(claim, check, verdict)
        robust, how = _robustness(claim, verdict, check, stricter, strict_by_id)
        reasons = [reason, why, _text(claim.remark), how]
        judged = {
            "verdict": verdict,
            "rule": check.in_words(),
            "reason": " ".join(filter(None, reasons)) or "No test is possible.",
            "could_flip": any(other.verdict != verdict for other in moved),
            "contradicted": verdict == NOT_REPRODUCED and check.is_ruled_out(),
            "robust": robust,
            "cause": cause,
        }
        records.append(claim.to_dict() | check.found._asdict() | judged)
    return pd.DataFrame(records, columns=COLUMNS)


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
    found = Finding(estimate, lower, upper)
    return Check(rule, threshold, published, if_no_effect, found).outcome().verdict


def _check_choices(claims: pd.DataFrame) -> None:
    for column, choices in CHOICES.items():
        for value in claims[column].dropna():
            if value not in choices:
                raise GadidError(
                    f"claims.csv: {column} cannot be '{value}'. Use one of: {', '.join(choices)}."
                )


def _check(claim: pd.Series, known: Mapping[tuple[str, str], Finding], prefix: str) -> Check:
    key, rule, threshold, if_no_effect, needs = (claim[prefix + name] for name in STATED[1:])
    return Check(
        (_text(rule) or "none") if prefix else _text(rule),
        threshold,
        claim.published,
        if_no_effect,
        known.get((claim.study, key), Finding(np.nan)),
        reads_estimate=not prefix and claim.reads == "estimate",
        needs=_text(needs),
    )


def _possible(check: Check, others: Mapping[str, Check]) -> list[Outcome]:
    """The outcome as estimated, and then those that Monte Carlo error could give."""
    own = [check.outcome(errors) for errors in (0, -MC_ERRORS, MC_ERRORS)]
    if not check.needs:
        return own
    unfounded = Outcome(
        NOT_TESTABLE, f"It passes, but that shows nothing unless {check.needs} is reproduced."
    )
    return [
        unfounded if outcome.verdict in PASSED and basis != REPRODUCED else outcome
        for basis in _basis(check, others)
        for outcome in own
    ]


def _basis(check: Check, others: Mapping[str, Check]) -> list[str]:
    """The possible verdicts of the claim that this one needs."""
    if check.needs not in others:
        return [NOT_TESTABLE]
    rest = {name: other for name, other in others.items() if other is not check}
    return [outcome.verdict for outcome in _possible(others[check.needs], rest)]


def _cause(claim: pd.Series, check: Check, verdict: str) -> tuple[str, str]:
    """The cause of a miss, and its reason."""
    if verdict not in MISSED:
        # What differs from the paper is then why there is no estimate.
        is_absent = np.isnan(check.found.estimate) and claim.like_paper == "no"
        return "", _text(claim.why) if is_absent else ""
    if check.is_ruled_out():
        if claim.like_paper == "yes":
            return "contradicted", "Its whole interval rules the claim out."
        why = f"Its whole interval rules the claim out here. {_text(claim.why)}"
        return _text(claim.cause_if_missed), why.strip()
    if verdict == PARTLY:
        return "power", "The data are too few to fix its size."
    allows_published = np.isnan(check.published) or _holds(check.found, check.published)
    # An estimate beyond the paper's misses for being too strong, which more data would not mend.
    overshoots = (check.found.estimate - check.published) * (
        check.published - check.if_no_effect
    ) > 0
    if allows_published and not overshoots and _holds(check.found, check.if_no_effect):
        return "power", "The data allow both the claim and no effect."
    return _text(claim.cause_if_missed), _text(claim.why)


def _robustness(
    claim: pd.Series, verdict: str, check: Check, stricter: Check, others: Mapping[str, Check]
) -> tuple[str, str]:
    """Whether the claim survives its stricter test and, if it is reproduced, why."""
    strict, reason = _strict_outcome(stricter, others)
    if verdict != REPRODUCED:
        return "untested" if NOT_TESTABLE in (verdict, strict) else "no", ""
    if stricter.rule == "none":
        return "untested", "There is no stricter test."
    if stricter.found is check.found and not check.reads_estimate and not stricter.needs:
        same = (stricter.rule, stricter.threshold) == (check.rule, check.threshold)
        if same and strict == REPRODUCED:
            return "yes", "That is also the stricter test."
    robust = {REPRODUCED: "yes", NOT_TESTABLE: "untested"}.get(strict, "no")
    test, quantity = "Stricter test", _text(claim[STRICTER + "quantity"])
    if stricter.found is not check.found and not np.isnan(stricter.found.estimate):
        test += f" ({': '.join(filter(None, [quantity, _figure(stricter.found)]))})"
    return robust, f"{test}: {reason[0].lower()}{reason[1:]}" if reason else ""


def _strict_outcome(stricter: Check, others: Mapping[str, Check]) -> Outcome:
    """Unlike a verdict, it fails with the claim that it needs."""
    own = stricter.outcome()
    if own.verdict != REPRODUCED or not stricter.needs:
        return own
    basis = NOT_TESTABLE
    if stricter.needs in others:
        rest = {name: other for name, other in others.items() if other is not stricter}
        basis = _strict_outcome(others[stricter.needs], rest).verdict
    if basis == REPRODUCED:
        return own
    if basis == NOT_TESTABLE:
        return Outcome(NOT_TESTABLE, f"It rests on {stricter.needs}, which is untested.")
    return Outcome(NOT_REPRODUCED, f"It rests on {stricter.needs}, which is not robust.")


def _figure(found: Finding) -> str:
    interval = "" if np.isnan(found.lower) else f", from {found.lower:.3g} to {found.upper:.3g}"
    return f"{found.estimate:.3g}{interval}"


def _holds(found: Finding, value: float) -> bool:
    return bool(found.lower <= value <= found.upper)


def _text(cell: Any) -> str:
    return cell if isinstance(cell, str) else ""
