"""Pieroxy's lz-string in base64: LZW over UTF-16 units, whose codes widen as the table grows.

The packages that read it cannot bound what they unpack, and a link is anybody's text.
"""

from __future__ import annotations

from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import Limits

_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
# `-` stands for `/` in the variant that is meant for addresses.
_BITS = {letter: f"{n:06b}" for n, letter in enumerate(_ALPHABET)} | {"-": "111111"}
# The codes that are not in the table: a new unit of 8 bits or of 16 follows, or the text ends.
_BYTE, _WORD, _END = range(3)


def decompress(packed: str, limits: Limits) -> str:
    try:
        # Numbers start with their lowest bit, so backwards each is a plain binary numeral.
        bits = "".join([_BITS[letter] for letter in packed.rstrip("=")])[::-1]
    except KeyError as error:
        raise InputError(f"`{error.args[0]}` cannot be part of a packed puzzle") from None
    left = len(bits)

    def take(count: int) -> int:
        nonlocal left
        left -= count
        if left < 0:
            raise InputError("the packed puzzle stops short", hint="copy the whole link")
        return int(bits[left : left + count], 2)

    table = ["", "", ""]
    parts: list[str] = []
    size, last = 0, ""
    while (code := take((len(table) - (not last)).bit_length())) != _END:
        if code in (_BYTE, _WORD):
            table.append(chr(take(8 if code == _BYTE else 16)))
            code = len(table) - 1
        if code > len(table) or (code == len(table) and not last):
            raise InputError("the packed puzzle is damaged", hint="copy the link again")
        part = table[code] if code < len(table) else last + last[0]
        if last:
            table.append(last + part[0])
        parts.append(last := part)
        if (size := size + len(part)) > limits.bytes:
            limits.enforce("bytes", size)
    return "".join(parts).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def compress(text: str) -> str:
    """For ASCII text, as JSON can always be written."""
    codes: dict[str, int] = {}
    bits: list[str] = []

    def put(number: int, count: int) -> None:
        bits.append(f"{number:0{count}b}"[::-1])

    start, known, last = 0, 3, ""
    while start < len(text):
        width = (known - (not last)).bit_length()
        is_new = text[start] not in codes
        if is_new:
            codes[text[start]] = known
            known += 1
        if last:
            codes[last + text[start]] = known
            known += 1
        end = start + 1
        while not is_new and end < len(text) and text[start : end + 1] in codes:
            end += 1
        last, start = text[start:end], end
        put(_BYTE if is_new else codes[last], width)
        if is_new:
            put(ord(last), 8)
    put(_END, (known - (not last)).bit_length())
    stream = "".join(bits) + "0" * 6
    packed = "".join(_ALPHABET[int(stream[n : n + 6], 2)] for n in range(0, len(stream) - 5, 6))
    return packed + "=" * (-len(packed) % 4)
