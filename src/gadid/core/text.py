"""Text files as people save them."""

import codecs
import re
import shlex
import sys
from pathlib import Path

from gadid.core.errors import GadidError

MOST_BYTES = 256 * 2**20
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
STRAY_BYTE = re.compile("[\udc80-\udcff]")
WESTERN = bytes(range(128, 256)).decode("cp1252", errors="replace")


def check_file(path: Path) -> None:
    if not path.is_file():
        raise GadidError(f"{path} is not a file. Check the path.")
    check_size(path, path.stat().st_size)


def check_size(path: Path, size: int, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        raise GadidError(
            f"{path} is {size / 2**20:,.0f} MB{' unpacked' * unpacked}, and the limit is "
            f"{MOST_BYTES // 2**20} MB. Keep only the rows and columns that are needed."
        )


def read_text(path: Path) -> str:
    return decode(path)[0]


def decode(path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text and its encoding: as given, else by its byte-order mark, else UTF-8, else cp1252.

    It is `mixed` for UTF-8 with stray bytes, which alone are read as cp1252.
    """
    check_file(path)
    data = path.read_bytes()
    remedy = "Save it as UTF-8, or name its encoding, such as: --encoding cp1251"
    try:
        if encoding := encoding or marked_encoding(data):
            text = data.decode(encoding)
        else:
            text, encoding = _utf8_or_western(data)
    except LookupError:
        raise GadidError(f"The encoding '{encoding}' is not known. {remedy}") from None
    except UnicodeError:
        raise GadidError(f"{path} is not text in {encoding}. {remedy}") from None
    if "\0" in text:
        raise GadidError(f"{path} is not text in a known encoding. {remedy}")
    return text.removeprefix("\ufeff").rstrip("\x1a"), encoding  # DOS's end-of-file mark


def readable(argument: str) -> str:
    """A path or argument as the user typed it, even where the locale is ASCII."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def quoted(argument: str) -> str:
    """Ready to paste into this system's shell. cmd.exe does not know single quotes."""
    if sys.platform == "win32" and shlex.quote(argument) != argument:
        return '"{}"'.format(argument.replace('"', '""'))
    return shlex.quote(argument)


def marked_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the zero bytes of the first lines show it."""
    for mark, name in MARKS:
        if data.startswith(mark):
            return name
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _utf8_or_western(data: bytes) -> tuple[str, str]:
    text = data.decode(errors="surrogateescape")
    text, strays = STRAY_BYTE.subn(lambda byte: WESTERN[ord(byte[0]) - 0xDC80], text)
    if not strays:
        return text, "utf-8-sig"
    # Other encodings seldom make a sound UTF-8 sequence by chance.
    return text, "cp1252" if len(text) == len(data) else "mixed"
