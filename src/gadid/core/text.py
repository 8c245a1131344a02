"""Text files as people save them."""

import codecs
from pathlib import Path

from gadid.core.errors import GadidError

MOST_BYTES = 256 * 2**20
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def check_size(path: Path, size: int, unpacked: bool = False) -> None:
    if size > MOST_BYTES:
        raise GadidError(
            f"{path} is {size / 2**20:,.0f} MB{' unpacked' * unpacked}, and the limit is "
            f"{MOST_BYTES // 2**20} MB. Keep only the rows and columns that are needed."
        )


def read_text(path: Path) -> str:
    return decode(path)[0]


def decode(path: Path) -> tuple[str, str]:
    """The text and its encoding: that of its byte-order mark, else UTF-8, else Windows-1252."""
    if not path.is_file():
        raise GadidError(f"{path} is not a file. Check the path.")
    check_size(path, path.stat().st_size)
    data = path.read_bytes()
    encodings = [name for mark, name in MARKS if data.startswith(mark)][:1]
    head = data[:2000]
    if not encodings and head.count(0) > len(head) / 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.rstrip("\x1a"), encoding  # DOS's end-of-file mark
    raise GadidError(f"{path} is not text in a known encoding. Save it as UTF-8.")
