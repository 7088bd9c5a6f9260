"""Numbers in Modbus registers, in any of the four byte orders."""

import struct
from collections.abc import Sequence
from typing import Literal

ByteOrder = Literal["ABCD", "CDAB", "BADC", "DCBA"]
NumberType = Literal["int16", "uint16", "int32", "uint32", "float32", "float64"]
_CODES: dict[NumberType, str] = {
    "int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f", "float64": ">d",
}  # fmt: skip
_WORDS = {count: struct.Struct(f">{count}H") for count in (1, 2, 4)}


def width(kind: NumberType) -> int:
    return struct.calcsize(_CODES[kind]) // 2


def decode(words: Sequence[int], kind: NumberType, order: ByteOrder) -> float:
    """The order applies to numbers of several registers; a lone one is always high byte first."""
    if len(words) > 1 and order != "ABCD":
        words = _reordered(words, order)
    return float(struct.unpack(_CODES[kind], _WORDS[len(words)].pack(*words))[0])


def encode(value: float, kind: NumberType, order: ByteOrder) -> list[int]:
    packed = struct.pack(_CODES[kind], value if kind.startswith("float") else round(value))
    words = struct.unpack(f">{len(packed) // 2}H", packed)
    return list(_reordered(words, order) if len(words) > 1 else words)


def _reordered(words: Sequence[int], order: ByteOrder) -> Sequence[int]:
    if order in ("CDAB", "DCBA"):
        words = words[::-1]
    return [(word & 0xFF) << 8 | word >> 8 for word in words] if order in ("BADC", "DCBA") else words
