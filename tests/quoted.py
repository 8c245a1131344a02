"""Check the results that a page of the manual quotes against their tables."""

import re
from typing import NamedTuple

from helpers import ROOT

NUMBER = r"(−?\d+(?:\.\d+)?)"


class Quote(NamedTuple):
    """Words with a {} for each value. `slack` allows for another run of a sampler."""

    words: str
    values: tuple = ()
    slack: float = 0.0


def cells(label, values, slack=0.0):
    return Quote(f"| {label} |" + " {} |" * len(values), values, slack)


def agrees(printed, value, slack):
    rounding = 0.5 * 10 ** -len(printed.partition(".")[2])
    return abs(float(printed.replace("−", "-")) - value) <= rounding + slack + 1e-9


def check_section(file, heading, quotes):
    """Each quote is there and right, and the section has no other number."""
    page = (ROOT / file).read_text()
    text = unchecked = " ".join(page.split(f"\n## {heading}")[1].split("\n## ")[0].split())
    wrong = []
    for words, values, slack in quotes:
        match = re.search(NUMBER.join(map(re.escape, words.split("{}"))), text)
        assert match, f"The page no longer says: {words}"
        if not all(agrees(*pair, slack) for pair in zip(match.groups(), values, strict=True)):
            wrong.append((match[0], list(values)))
        unchecked = unchecked.replace(match[0], "")
    assert not wrong, wrong
    uncovered = re.findall(r".{0,30}\d.{0,30}", unchecked)
    assert not uncovered, uncovered
