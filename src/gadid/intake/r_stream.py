"""Parse the plain data that R has saved, quickly, into the objects that rdata's parser gives.

rdata builds an object for each string of a column, which takes a minute for a million. Here equal
strings share one. A file that holds anything else, such as a function, is left to rdata. Neither
runs any of what it reads. The format is that of "R Internals", under "Serialization Formats".
"""

import bz2
import gzip
import lzma
import re
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from rdata.missing import mask_na_values
from rdata.parser import (
    DEFAULT_ALTREP_MAP,
    RData,
    RExtraInfo,
    RObject,
    RObjectInfo,
    RObjectType,
    RVersions,
)

UNPACKERS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\x1f\x8b": gzip.decompress,
    b"BZh": bz2.decompress,
    b"\xfd7zXZ\x00": lzma.decompress,
}
# R's usual, big-endian format. A workspace has a line before it.
OPENING = re.compile(rb"(RDX[23]\n)?X\n")
# Each item starts with an integer: its type in the lowest byte, then these bits, then its levels.
IS_OBJECT, HAS_ATTRIBUTES, HAS_TAG, LEVELS_SHIFT = 1 << 8, 1 << 9, 1 << 10, 12
NA_LENGTH = -1


class NotPlain(Exception):
    """The stream has a format or a type that only rdata knows."""


def unpacked(content: bytes) -> bytes:
    for mark, unpack in UNPACKERS.items():
        if content.startswith(mark):
            return unpack(content)
    return content


def parse_plain(data: bytes) -> RData:
    """Vectors, lists and S4 objects, from a file that has been `unpacked`."""
    if not (opening := OPENING.match(data)):
        raise NotPlain
    stream = _Stream(data, opening.end())
    versions = RVersions(stream.integer(), stream.integer(), stream.integer())
    if versions.format not in (2, 3):
        raise NotPlain
    encoding = stream.take(stream.integer()).decode() if versions.format == 3 else None
    top = stream.item()
    if stream.at != len(data):
        raise ValueError("The file does not end where its data do.")
    return RData(versions, RExtraInfo(encoding), top)


class _Stream:
    def __init__(self, data: bytes, at: int) -> None:
        self.data, self.at = data, at
        # R writes a symbol or a pointer once, and after that only its number.
        self.numbered: list[RObject] = []

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.at:
            raise ValueError("The file ends before its data do.")
        self.at += size
        return self.data[self.at - size : self.at]

    def integer(self) -> int:
        return int.from_bytes(self.take(4), signed=True)

    def item(self) -> RObject:
        flags = self.integer()
        if flags & 0xFF == RObjectType.REF.value:
            info = RObjectInfo(RObjectType.REF, False, False, False, 0, reference=flags >> 8)
            return RObject(info, None, None, referenced_object=self.numbered[info.reference - 1])
        item = RObject(_info(flags), None, None)
        if item.info.type == RObjectType.ALTREP:
            return self._expanded(item.info)
        if item.info.type in (RObjectType.SYM, RObjectType.EXTPTR):
            self.numbered.append(item)
        if item.info.type in (RObjectType.LIST, RObjectType.LANG):
            item.attributes = self.item() if item.info.attributes else None
            item.tag = self.item() if item.info.tag else None
            item.value = self.item(), self.item()
        else:
            item.value = self._value(item.info.type)
            item.attributes = self.item() if item.info.attributes else None
        return item

    def _value(self, kind: RObjectType) -> Any:
        match kind:
            case RObjectType.NILVALUE | RObjectType.S4:
                return None
            case RObjectType.SYM:
                return self.item()
            case RObjectType.CHAR:
                size = self.integer()
                return None if size == NA_LENGTH else self.take(size)
            case RObjectType.LGL:
                return mask_na_values(self._array(np.int32), fill_value=True).astype(bool)
            case RObjectType.INT:
                return mask_na_values(self._array(np.int32))
            case RObjectType.REAL:
                return self._array(np.float64)
            case RObjectType.STR:
                return self._strings()
            case RObjectType.VEC:
                return [self.item() for _ in range(self.integer())]
            case RObjectType.EXTPTR:  # Every data.table has one.
                return self.item(), self.item()
        raise NotPlain

    def _array(self, kind: type[np.number]) -> np.ndarray:
        stored = np.dtype(kind).newbyteorder(">")
        return np.frombuffer(self.take(self.integer() * stored.itemsize), stored).astype(kind)

    def _strings(self) -> list[RObject]:
        """Nearly all the time goes here, so a string that was met before costs only a look-up."""
        count, data, at = self.integer(), self.data, self.at
        head_at = struct.Struct(">ii").unpack_from
        known: dict[bytes, RObject] = {}
        strings = []
        for _ in range(count):
            flags, size = head_at(data, at)
            end = at + 8 + size if size > 0 else at + 8
            record = data[at:end]
            if (string := known.get(record)) is None:
                value = None if size == NA_LENGTH else record[8:]
                string = known[record] = RObject(_string_info(flags), value, None)
            strings.append(string)
            at = end
        self.take(at - self.at)
        return strings

    def _expanded(self, info: RObjectInfo) -> RObject:
        """A vector that R stored in short, such as 1:1000."""
        about, state, attributes = self.item(), self.item(), self.item()
        symbol = about.value[0].referenced_object or about.value[0]
        own, value = SHORT_FORMS[symbol.value.value](state)
        if attributes.info.type == RObjectType.NILVALUE:
            return RObject(own, value, None)
        own.object, own.attributes = info.object, True
        return RObject(own, value, attributes)


def _integer_sequence(state: RObject) -> tuple[RObjectInfo, np.ndarray]:
    """rdata's own loses the last two values of one that falls, such as 2001:1990."""
    count, first, step = map(int, state.value)
    info, _ = DEFAULT_ALTREP_MAP[b"compact_intseq"](state)
    return info, (first + step * np.arange(count)).astype(np.int32)


SHORT_FORMS = {**DEFAULT_ALTREP_MAP, b"compact_intseq": _integer_sequence}


@cache
def _string_info(flags: int) -> RObjectInfo:
    info = _info(flags)
    if info.type != RObjectType.CHAR or info.attributes:  # Very old versions of R gave them some.
        raise NotPlain
    return info


def _info(flags: int) -> RObjectInfo:
    is_object, has_attributes, has_tag = (
        bool(flags & bit) for bit in (IS_OBJECT, HAS_ATTRIBUTES, HAS_TAG)
    )
    levels = flags >> LEVELS_SHIFT & 0xFFFF
    return RObjectInfo(RObjectType(flags & 0xFF), is_object, has_attributes, has_tag, levels, 0)
