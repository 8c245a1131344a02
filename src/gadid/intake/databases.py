"""Exports of ICES' and NOAA's databases, which hold every kind of assessment of every stock."""

import re
from dataclasses import replace

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.cells import Cells
from gadid.intake.headers import parse_header
from gadid.intake.numbers import MISSING
from gadid.intake.options import flag
from gadid.intake.roles import Roles
from gadid.intake.units import words

SPAWNERS = r"\bssb\b|spawn|mature|escapement|\beggs?\b"
NOT_ABSOLUTE = r"relative|index|\bbmsy\b|ratio"


def usable_assessments(cells: Cells, roles: Roles, is_told: bool, notices: list[Notice]) -> Cells:
    """Each stock's latest assessment for advice. One that has no SSB gets a fault,
    unless the user has told which column is SSB and the export does not say otherwise.

    Overlong rows come from commas in ICES' custom columns, after all those that are read.
    """
    assert cells.stocks is not None
    table = pd.DataFrame({name: cells.table[text] for name, text in roles.source.items()})
    table = table.astype(str).assign(stock=cells.stocks)
    rows = len(table)
    if "purpose" in table:
        is_advice = table.purpose.str.lower() == "advice"
        table = table[is_advice | ~is_advice.groupby(table.stock).transform("any")]
    if "assessment_year" in table:
        latest = table.groupby("stock").assessment_year.transform("max")
        table = table[table.assessment_year == latest]
    if len(table) < rows:
        notices.append(
            Notice(
                "latest_assessment",
                "Only each stock's latest assessment for advice is read, "
                f"and not the {rows - len(table)} rows of others.",
            )
        )
    # The description is that of the usual column, and says nothing of any other.
    is_own_choice = is_told and parse_header(roles.source["ssb_t"]) is None
    for stock, own in table.groupby("stock"):
        measure = next(iter(own.measure[~own.measure.str.lower().isin(MISSING)]), "")
        is_ssb = re.search(SPAWNERS, words(measure)) and not re.search(NOT_ABSOLUTE, words(measure))
        if measure and not is_ssb and not is_own_choice:
            cells.faults[str(stock)] = f"its stock size is '{measure}', not SSB."
        elif not (measure or is_told or roles.said["ssb_t"].alias == "ssb"):
            cells.faults[str(stock)] = (
                "its stock size is not described. "
                f"If it is SSB, add: {flag('column', 'ssb_t', roles.source['ssb_t'])}"
            )
        elif own.recruits_thousands.str.lower().isin(MISSING).all():
            cells.faults[str(stock)] = "it has no recruits."
        elif "assessment" in own and own.assessment.nunique() > 1:
            cells.faults[str(stock)] = "it has several assessments in one year. Keep one."
    notices.append(
        Notice(
            "assumed_recruits",
            "An assessment's last one or two recruitments may be assumed, not estimated.",
        )
    )
    kept = table.index[~table.stock.isin(cells.faults)]
    return replace(cells, table=cells.table.loc[kept], overlong_rows=[])
