"""Fonts: one that has the letters of a stock's name, and a lean one that is quick to embed."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from zlib import crc32

import matplotlib as mpl
from fontTools import subset
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, findfont, findSystemFonts, fontManager, get_font
from matplotlib.text import Text

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.core.whole_files import replacing

DEFAULT, LEAN = "DejaVu Sans", "DejaVu Sans, lean"
FILES_BY_WEIGHT = {400: "DejaVuSans", 700: "DejaVuSans-Bold"}
# ASCII, Latin-1, and the other signs that gadid writes.
LEAN_LETTERS = frozenset(map(chr, [*range(32, 127), *range(160, 256)])) | set("\n–−…₀₁₂")
MOST_LETTERS_NAMED = 8


def texts_of(figure: Figure) -> list[Text]:
    """Unlike `figure.findobj`, it makes no ticks for an axis that is hidden."""
    texts: list[Text] = []
    parts: list[Artist] = [figure]
    while parts:
        part = parts.pop()
        if isinstance(part, Text):
            texts.append(part)
        elif not isinstance(part, Axis):
            parts += part.get_children()
        elif part.get_visible():
            texts += [part.label, *part.get_majorticklabels()]
    return texts


def supply(texts: Iterable[Text]) -> set[str]:
    """Back each text's font with installed ones, for letters that it lacks. Says which none has."""
    missing: set[str] = set()
    for text in texts:
        if not (unusual := set(text.get_text()) - LEAN_LETTERS):
            continue
        own = get_font(findfont(text.get_fontproperties()))
        families = list(text.get_fontfamily())
        for letter in sorted(unusual):
            if own.get_char_index(ord(letter)) or not letter.isprintable():
                continue
            if (family := _family_with(letter)) is None:
                missing.add(letter)
            elif family not in families:
                families.append(family)
        text.set_fontfamily(families)
    return missing


def notice_of(missing: set[str]) -> Notice:
    letters = " ".join(sorted(missing)[:MOST_LETTERS_NAMED])
    more = f" and {extra} more" if (extra := len(missing) - MOST_LETTERS_NAMED) > 0 else ""
    return Notice(
        "letters_not_in_any_font",
        f"No installed font has the letters {letters}{more}, so the figure shows boxes in their "
        "place. Install a font that has them, such as one of the Noto family.",
    )


@contextmanager
def quietly() -> Iterator[None]:
    """Matplotlib warns of each missing letter, and of a borrowed font that has no bold."""
    log = logging.getLogger("matplotlib.font_manager")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")
            warnings.filterwarnings("ignore", "Matplotlib currently does not support")
            yield
    finally:
        log.setLevel(level)


@contextmanager
def lean(texts: Iterable[Text]) -> Iterator[None]:
    """Draw with a copy of the default font that has few letters, if the texts need no others.

    Each PDF embeds the glyphs that it uses. Cutting them out of the font's 6,000 takes a sixth of
    the time to save a figure, so most of that cutting is done once, and kept.
    """
    families = mpl.rcParams["font.sans-serif"]
    if all(LEAN_LETTERS.issuperset(text.get_text()) for text in texts) and _has_lean_font():
        mpl.rcParams["font.sans-serif"] = [LEAN if name == DEFAULT else name for name in families]
    try:
        yield
    finally:
        mpl.rcParams["font.sans-serif"] = families


@cache
def _has_lean_font() -> bool:
    entries = []
    version = f"{mpl.__version__}-{crc32(''.join(sorted(LEAN_LETTERS)).encode()):x}"
    for weight, name in FILES_BY_WEIGHT.items():
        path = Path(mpl.get_cachedir(), f"gadid-{name}-{version}.ttf")
        try:
            if not path.exists():
                _cut_down(Path(mpl.get_data_path(), "fonts", "ttf", f"{name}.ttf"), path)
        except (GadidError, OSError):  # The whole font serves as well, only more slowly.
            return False
        entries.append(FontEntry(fname=str(path), name=LEAN, weight=weight, size="scalable"))
    fontManager.ttflist.extend(entries)
    return True


def _cut_down(whole: Path, path: Path) -> None:
    """Keep LEAN_LETTERS and their kerning."""
    options = subset.Options(hinting=False, legacy_kern=True, notdef_outline=True)
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB", "MATH"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(LEAN_LETTERS))
    with subset.load_font(str(whole), options) as font, replacing(path) as draft:
        subsetter.subset(font)
        font.save(draft)


@cache
def _family_with(letter: str) -> str | None:
    for entry in _installed():
        with suppress(OSError, RuntimeError):  # It has been removed, or cannot be read.
            if get_font(entry.fname).get_char_index(ord(letter)):
                return entry.name
    return None


@cache
def _installed() -> list[FontEntry]:
    """The plainest first: upright, without serifs, and of a normal weight."""
    # Matplotlib lists fonts once and for all, so it misses one that is installed on our advice.
    for path in set(findSystemFonts()) - {entry.fname for entry in fontManager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            fontManager.addfont(path)
    # A "last resort" font has a box for every letter.
    entries = [
        e for e in fontManager.ttflist if "lastresort" not in e.name.lower().replace(" ", "")
    ]
    return sorted(
        entries, key=lambda e: (e.style != "normal", "Sans" not in e.name, e.weight != 400, e.name)
    )
