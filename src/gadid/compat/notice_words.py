"""Find the stock that a notice is about from its words, for notices that are plain strings."""

import re
from collections.abc import Iterable, Mapping

WARNING = "Warning: "


def by_stock(notices: Iterable[str], labels: Mapping[str, str]) -> list[tuple[str | None, str]]:
    """Each notice with the label of the stock that it opens with, and reworded to use that."""
    longest_first = sorted(labels, key=len, reverse=True)
    opening = re.compile(
        f"({WARNING})?({'|'.join(map(re.escape, longest_first))})(?=: | is | keeps )"
    )
    found: list[tuple[str | None, str]] = []
    for notice in notices:
        if labels and (match := opening.match(notice)):
            label = labels[match[2]]
            found.append((label, f"{match[1] or ''}{label}{notice[match.end() :]}"))
        else:
            found.append((None, notice))
    return found


def left_out(notices: Iterable[str], read: Iterable[str], fitted: Iterable[str]) -> list[str]:
    """The stocks that have no results, whether they were refused or were read and not fitted."""
    refused = (re.match(f"(?:{WARNING})?(.+?) is left out: ", notice) for notice in notices)
    return sorted({*read, *(match[1] for match in refused if match)} - set(fitted))
