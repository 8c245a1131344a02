"""What a user can say about a table, where the reader cannot tell."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal

from gadid.settings.declaration import Group, setting
from gadid.settings.values import Names, names, wrong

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


class CheckGroup(Group):
    SECTION = None

    all_years: bool = setting(False, "Also the years that lack SSB or recruits.")
