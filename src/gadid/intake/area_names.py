"""FAO's codes for the North Atlantic, from the ways that people and ICES' stock keys write them.

The codes are those of FAO's polygons, such as 27.4.a, 27.3.d.25 and 21.3.P.s.
"""

import re
from collections.abc import Iterable, Iterator

from gadid.core.errors import GadidError

ICES, NAFO = "27", "21"
DIVISIONS = {
    ICES: {
        **{1: "ab", 2: "ab", 3: "ad", 4: "abc", 5: "ab", 6: "ab", 7: "abcdefghjk"},
        **{8: "abcde", 9: "ab", 10: "ab", 12: "abc", 14: "ab"},
    },
    NAFO: {0: "AB", 1: "ABCDEF", 2: "GHJ", 3: "KLMNOP", 4: "RSTVWX", 5: "YZ", 6: "ABCDEFGH"},
}
# The Skagerrak, the Kattegat and the Baltic, whose subdivisions go by their number alone.
BALTIC = {20: "27.3.a.20", 21: "27.3.a.21", 22: "27.3.c.22", 23: "27.3.b.23"}
BALTIC |= {number: f"27.3.d.{number}" for number in range(24, 33)}
# The ICES divisions that have a part 1 and a part 2.
HALVED = "2.a 2.b 3.d.28 5.a 5.b 6.b 7.c 7.j 7.k 8.d 8.e 9.b 10.a 12.a 14.b"
SUBDIVISIONS = [
    *BALTIC.values(),
    *(f"27.{division}.{part}" for division in HALVED.split() for part in (1, 2)),
    *("27.5.b.1.a", "27.5.b.1.b", "27.12.a.3", "27.12.a.4"),
    *("21.3.P.n", "21.3.P.s", "21.4.5.n", "21.4.5.s"),
    *("21.5.Z.c", "21.5.Z.e", "21.5.Z.u", "21.5.Z.w"),
]
CODES = [
    *(f"{sea}.{number}" for sea, own in DIVISIONS.items() for number in own),
    *(f"{sea}.{n}.{x}" for sea, own in DIVISIONS.items() for n in own for x in own[n]),
    *SUBDIVISIONS,
]
# By sea, each code as it is written with no dots. FAO's polygons miscode 4Vn and 4Vs.
WRITTEN = {(code[:2], code[3:].replace(".", "").lower()): code for code in CODES} | {
    (NAFO, "4vn"): "21.4.5.n",
    (NAFO, "4vs"): "21.4.5.s",
    (ICES, "3b"): BALTIC[23],
    (ICES, "3c"): BALTIC[22],
    (ICES, "281"): "27.3.d.28.1",
    (ICES, "282"): "27.3.d.28.2",
    **{(ICES, str(number)): code for number, code in BALTIC.items()},
}
ROMAN = {
    **{"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6, "VII": 7, "VIII": 8},
    **{"IX": 9, "X": 10, "XII": 12, "XIV": 14},
}
NUMERAL = re.compile(r"(?i)(?<![a-z\d.])[ivx]+")
FILLER = re.compile(r"(?i)\b(fao|(sub-? ?)?(areas?|div(isions?)?)\.?|and)(?![a-z])")
EXAMPLES = "Write it as 27.4, 27.7.a, IVa or NAFO 3NO."


def fao_codes(text: str) -> list[str]:
    """Of "27.4", "4", "IVa", "27.7e-k", "NAFO 3NO" or "SD 22-24", or of several such."""
    codes, sea = [], None
    for word in _words(text):
        if word.lower() in ("ices", "sd", "nafo"):
            sea = NAFO if word.lower() == "nafo" else ICES
        else:
            codes += _codes_of(word, sea, shown=word if word in text else text)
    if not codes:
        raise GadidError(f"'{text}' names no area. {EXAMPLES}")
    return _outermost(codes)


def is_unmistakable(text: str) -> bool:
    """Whether a text that reads as areas could be nothing else, as 4, II, 3A and 27.45 could."""
    return any(
        re.fullmatch(r"(?i)ices|nafo|sd|2[17]\.\d.*[a-z-].*|[ivx]+\.?[a-hjk][a-kvx\d.-]*", word)
        or re.fullmatch(r"\d\d?\.?([a-k][a-k\d.-]*|[G-Z][\w.]*)", word)
        or (word[2:3] == "." and (word[:2], word[3:].replace(".", "")) in WRITTEN)
        for word in _words(text)
    )


def refuse_numbers_in_doubt(values: Iterable[object]) -> None:
    if any(isinstance(value, float) and value == 27.1 for value in values):
        raise GadidError(
            "as a number, 27.1 could be subarea 1 or subarea 10. Write ICES 1 or ICES 10."
        )


def _words(text: str) -> list[str]:
    text = re.sub(r"^(2[17]),(\d\d?)$", r"\1.\2", text.strip())  # A decimal comma.
    text = re.sub(r"(?i)\b(sub-? ?div(isions?)?\.?|sd)(?![a-z])", "SD ", text)
    text = re.sub(r"(?i)\b(ices|nafo)(?=\d)", r"\1 ", FILLER.sub(" ", text))
    text = re.sub(r" *[-–] *", "-", text)
    # In "VII e,f" and "3 NO", the letters belong to the number before them.
    text = re.sub(r"[ ,]+(?!(?i:ices|nafo|sd)\b)(?=[a-hj-uwyzA-HJ-UWYZ][A-Za-z-]*\b)", "", text)
    return re.findall(r"[^\s,;+&/]+", text)


def _codes_of(word: str, sea: str | None, shown: str) -> list[str]:
    body = word
    if prefixed := re.fullmatch(r"(2[17])\.(.+)", word):
        sea, body = prefixed.groups()
    elif word in (ICES, NAFO) and not sea:
        raise GadidError(
            f"'{word}' is a whole FAO area, or a subdivision. Write SD {word}, or 27.4."
        )
    if sea != NAFO and NUMERAL.search(body):
        body = NUMERAL.sub(lambda found: str(ROMAN.get(found[0].upper(), "?")), body)
        sea = ICES
    plain = body.replace(".", "").lower()
    readings = {}
    for one in [sea] if sea else (ICES, NAFO):
        if (one, plain) in WRITTEN:
            readings[one] = [WRITTEN[one, plain]]
        elif (sea or not plain.isdigit()) and (run := next(_runs(one, plain, -1), None)):
            readings[one] = run
    # A bare subarea, and 6a in lower case, are ICES'.
    if len(readings) == 2 and not re.search(r"[A-Z]|^1[a-z]", word):
        return readings[ICES]
    if len(readings) == 2:
        raise GadidError(f"'{word}' could be ICES' or NAFO's. Write ICES {word} or NAFO {word}.")
    if not readings:
        raise GadidError(f"'{shown}' is not an ICES or NAFO area. {EXAMPLES}")
    return next(iter(readings.values()))


def _runs(sea: str, text: str, last: int) -> Iterator[list[str]]:
    """Each reading of areas that are run together in rising order, such as 3a47d or 2J3KL."""
    if not text:
        yield []
    numbers = sorted([*DIVISIONS[sea], *(BALTIC if sea == ICES else [])], reverse=True)
    for number in (n for n in numbers if n > last and text.startswith(str(n))):
        rest = text.removeprefix(str(number))
        # In 1-24a, the range ends at 2: none runs from a subarea to a subdivision.
        ends = [n for n in numbers if n > number and (n in BALTIC) == (number in BALTIC)]
        for end in (n for n in ends if rest.startswith(f"-{n}")):
            spanned = [WRITTEN[sea, str(n)] for n in numbers[::-1] if number <= n < end]
            yield from (spanned + more for more in _runs(sea, rest[1:], end - 1))
        letters = re.split(r"(?=-?\d)", rest, maxsplit=1)[0]
        if own := _divisions(sea, number, letters):
            rest = rest.removeprefix(letters)
            # The subarea may come again, as in 7a7d. A hyphen before a number only separates.
            rest, floor = (rest.removeprefix("-"), number - 1) if letters else (rest, number)
            yield from (own + more for more in _runs(sea, rest, floor))


def _divisions(sea: str, number: int, letters: str) -> list[str]:
    """Such as b-ce-k of subarea 7, or TVn of 4. None, if any is not there."""
    known = DIVISIONS[sea].get(number, "").lower()
    spelt = re.sub(
        r"([a-z])-([a-z])",
        lambda ends: ends[1] + "".join(x for x in known if ends[1] < x < ends[2]) + ends[2],
        letters,
    )
    parts = re.findall(r"[pv][ns]|z[ceuw]|.", spelt) or [""]
    found = [WRITTEN.get((sea, f"{number}{part}"), "") for part in parts]
    return found if all(found) else []


def _outermost(codes: list[str]) -> list[str]:
    unique = dict.fromkeys(codes)
    return [code for code in unique if not any(code.startswith(f"{own}.") for own in unique)]
