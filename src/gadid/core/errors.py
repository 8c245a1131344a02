"""The error that users see."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches


class GadidError(Exception):
    """A problem that the user can put right. The message names the cause and the remedy."""


class GadidWarning(UserWarning):
    """What gadid assumed about a table, or left out of it."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid choice, or else lists them."""
    names = sorted(choices)
    if near := get_close_matches(word, names, n=1):
        return f"Did you mean '{near[0]}'?"
    return f"Use one of: {', '.join(names[:20])}{', …' if len(names) > 20 else '.'}"


def known_stock(stock: object, stocks: Collection[str]) -> str:
    """Its name, if it is among them."""
    if (name := str(stock)) not in stocks:
        raise GadidError(f"There is no stock '{name}'. {suggest(name, stocks)}")
    return name
