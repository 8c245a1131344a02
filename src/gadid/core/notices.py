"""Notices: what gadid assumed, left out or doubts, told to the user once.

Code tells notices apart by `code`, `level` and `stock`, and never by their words.
"""

import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import TYPE_CHECKING, Any

import yaml

if TYPE_CHECKING:
    import pandas as pd

WARNING_PREFIX = "Warning: "
# Of notices.csv. `notice` is the whole line, as it is printed.
COLUMNS = ["notice", "code", "level", "stock", "text"]


class Level(StrEnum):
    """A routine notice confirms the obvious. A warning is something that may mislead."""

    ROUTINE = "routine"
    INFO = "info"
    WARNING = "warning"


class Notice(str):
    """As a string it is the printed line: `text`, after "Warning: " if it is one.

    `code` names its kind, such as `stock_left_out`. One that is about a `stock` names it.
    """

    code: str
    text: str
    stock: str | None
    level: Level

    def __new__(
        cls, code: str, text: str, stock: object = None, level: Level = Level.INFO
    ) -> "Notice":
        notice = super().__new__(cls, WARNING_PREFIX + text if level == Level.WARNING else text)
        notice.code, notice.text, notice.level = code, text, Level(level)
        notice.stock = None if stock is None else str(stock)
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.code, self.text, self.stock, self.level)

    @classmethod
    def warning(cls, code: str, text: str, stock: object = None) -> "Notice":
        return cls(code, text, stock, Level.WARNING)

    @classmethod
    def routine(cls, code: str, text: str, stock: object = None) -> "Notice":
        return cls(code, text, stock, Level.ROUTINE)

    @classmethod
    def of(cls, line: str) -> "Notice":
        """Itself, or else a plain string as released programs pass and released results hold."""
        if isinstance(line, Notice):
            return line
        level = Level.WARNING if line.startswith(WARNING_PREFIX) else Level.INFO
        return cls("other", line.removeprefix(WARNING_PREFIX), None, level)

    @classmethod
    def from_row(cls, row: Mapping[Any, Any]) -> "Notice":
        """From a row of a table of notices, in which an empty cell is "" or NaN."""
        if not isinstance(row.get("code"), str):
            return cls.of(row["notice"])
        stock = row["stock"] if isinstance(row["stock"], str) and row["stock"] else None
        return cls(row["code"], row["text"], stock, row["level"])

    @property
    def is_warning(self) -> bool:
        return self.level == Level.WARNING

    @property
    def detail(self) -> str:
        """The text, less its opening "STOCK: ", for a place that already names the stock."""
        return self.text.removeprefix(f"{self.stock}: ")

    def renamed(self, label: str) -> "Notice":
        """The same notice, with its stock called by another name."""
        named = rf"(?<!\w){re.escape(self.stock or '')}(?!\w)"
        text = re.sub(named, lambda _: label, self.text, count=1) if self.stock else self.text
        return Notice(self.code, text, label, self.level)


# Unlike json, PyYAML does not take a subclass of str for a string.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    _dumper.add_representer(Notice, lambda dumper, notice: dumper.represent_str(str(notice)))


def to_table(notices: Iterable[str]) -> "pd.DataFrame":
    # Imported here, because a run with nothing to do reads notices and needs no pandas.
    import pandas as pd

    rows = [(str(n), n.code, n.level.value, n.stock, n.text) for n in map(Notice.of, notices)]
    return pd.DataFrame(rows, columns=COLUMNS, dtype=str)


def from_table(table: "pd.DataFrame") -> list[Notice]:
    return [Notice.from_row(row) for row in table.to_dict("records")]
