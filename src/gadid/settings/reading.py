"""What a user can say about a table, where the reader cannot tell."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, replace
from functools import partial
from typing import Any, Literal, Self

from gadid.settings.declaration import Group, setting
from gadid.settings.joining import Join, Months, joins, seasons
from gadid.settings.values import Names, Table, names, wrong

OLDEST_RECRUITS = 50


def _by_role(flag: str, given: Any) -> dict[str, str]:
    if given and not isinstance(given, Mapping):
        raise wrong(flag, given, "a dictionary by role, such as {'ssb': …}.")
    return {
        str(role): " ".join(str("" if value is None else value).split())
        for role, value in (given or {}).items()
    }


class ReadingGroup(Group):
    """`intake.options.ReadOptions` adds the check of each role."""

    TITLE = "Reading the table"

    stocks: tuple[str, ...] = setting(
        [], "Only this stock.", "NAME", key="stock", takes=Names, parse=names
    )
    headers: Mapping[str, str] = setting(
        {},
        "The column, file or sheet that has a role. With no header, none has it.",
        "ROLE=HEADER",
        key="column",
        takes=Mapping[str, str | int | None],
        parse=partial(_by_role, "--column"),
    )
    units: Mapping[str, str] = setting(
        {},
        "A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.",
        "ROLE=UNIT",
        key="unit",
        takes=Mapping[str, str | int],
        parse=partial(_by_role, "--unit"),
    )
    recruit_age: int | None = setting(
        None,
        "The recruits' age, or 0 if each row is one year class. A stock at age loses younger ages.",
        "N",
        minimum=0,
        maximum=OLDEST_RECRUITS,
    )
    decimal: str | None = setting(
        None,
        "The decimal mark, where 1,234 could be either.",
        "MARK",
        takes=Literal[".", ","] | None,
    )
    encoding: str | None = setting(None, "The encoding of a text file, such as cp1251.", "NAME")
    missing: tuple[str, ...] = setting(
        [],
        "A number or word that marks a missing value, such as -999.",
        "CODE",
        takes=str | float | Sequence[str | float],
        parse=names,
    )
    # Released programs give ReadOptions its covariates by position, after `missing`.
    _: KW_ONLY
    join: tuple[Join, ...] = setting(
        [],
        "Add a file's yearly or monthly covariates by year class, and by stock if it has stocks. "
        "NAME=FILE names its series.",
        "FILE",
        takes=Table | Sequence[Table] | Mapping[str, Table],
        parse=joins,
    )
    months: Months = setting(
        [],
        "The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year "
        "before. NAME=3-5 is for one stock or one series.",
        "FIRST-LAST",
        takes=Names | Mapping[str, Names],
        parse=seasons,
    )
    area: tuple[str, ...] = setting(
        [],
        "Take temperature and habitat from the built-in products for these FAO areas. A column "
        "`area` does so by stock.",
        "AREA",
        takes=str | float | Sequence[str | float],
        parse=names,
    )
    # The names in a model's formulas. One that no column has may mean a joined series with no name.
    variables: tuple[str, ...] = ()

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        return replace(super().of(settings), variables=names(settings.get("variables")))


class CheckGroup(Group):
    SECTION = None

    all_years: bool = setting(False, "Also the years that lack SSB or recruits.")
