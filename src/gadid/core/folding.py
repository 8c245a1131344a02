"""Fold routine notices into one line, so that a warning stands out."""

from collections.abc import Iterable
from typing import Any

from gadid.core.notices import Level, Notice


class ColumnRole(Notice):
    """How a column is read. It keeps its parts, so that it can be told in fewer words."""

    parts: tuple[str, ...]

    def __new__(cls, header: str, role: str, *details: str) -> "ColumnRole":
        text = f"Column '{header}' is read as {', '.join([role, *details])}."
        notice = super().__new__(cls, "column_role", text, level=Level.ROUTINE)
        assert isinstance(notice, ColumnRole)
        notice.parts = (header, role, *details)
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return ColumnRole, self.parts

    @property
    def brief(self) -> str:
        """Such as "'SSB (kt)' as ssb, in thousand t". A header that is its role is said once."""
        header, role, *details = self.parts
        return ", ".join([role if header == role else f"'{header}' as {role}", *details])


def fold_routine(notices: Iterable[str]) -> list[Notice]:
    """One line that holds every fact of the routine notices, and then the others in order."""
    told = [Notice.of(notice) for notice in notices]
    routine = [notice for notice in told if notice.level == Level.ROUTINE]
    if len(routine) < 2:
        return told
    sentences = [notice.text for notice in routine if not isinstance(notice, ColumnRole)]
    if columns := [notice.brief for notice in routine if isinstance(notice, ColumnRole)]:
        sentences.insert(0, f"Columns read: {'; '.join(columns)}.")
    folded = Notice.routine("folded", " ".join(sentences))
    return [folded, *(notice for notice in told if notice.level != Level.ROUTINE)]
