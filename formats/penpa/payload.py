"""The fields of an address, and the packing of their text: shorthands, deflate and base 64."""

from __future__ import annotations

import base64
import re
import zlib
from urllib.parse import unquote

from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import Limits

# A JSON key, and the character that stands for it after a `z`.
_KEYS = (
    "qa:9 pu_q:Q pu_a:A grid:G edit_mode:M surface:S line:L lineE:E wall:W cage:C number:N "
    "symbol:Y special:P board:B command_redo:R command_undo:U command_replay:8 numberS:1 "
    "freeline:F freelineE:2 thermo:T arrows:3 direction:D squareframe:0 polygon:5 deletelineE:4 "
    "killercages:6 nobulbthermo:7 __a:_"
)
_LONG = {"zZ": "z", "zO": "null"} | {f"z{each[-1]}": f'"{each[:-2]}"' for each in _KEYS.split()}
_SHORT = {long: short for short, long in _LONG.items()}


def damaged(fault: str) -> InputError:
    hint = "copy the whole link again from Share in Penpa+"
    return InputError(f"this Penpa+ link is damaged: {fault}", hint=hint)


def fields_of(address: str) -> dict[str, str]:
    """The `name=value` pairs of an address, however often it was escaped on its way."""
    plain = unquote(unquote(address)).strip().strip("<>").replace("&amp;", "&")
    query = re.split("[?#]", plain, maxsplit=1)[-1]
    pairs = (field.partition("=") for field in re.split("[&#]", query))
    return {name.strip(): value for name, _, value in pairs}


def deflate(text: str) -> str:
    packer = zlib.compressobj(9, wbits=-zlib.MAX_WBITS)
    return base64.b64encode(
        packer.compress(text.encode(errors="replace")) + packer.flush()
    ).decode()


def inflate(field: str, limits: Limits) -> str:
    # A form turns `+` into a space, mail breaks lines, and a sentence adds its full stop.
    letters = re.sub(r"\s*\n\s*", "", field).replace(" ", "+").rstrip("=.,;)")
    unpacker = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        packed = base64.b64decode(letters + "=" * (-len(letters) % 4), validate=True)
        unpacked = unpacker.decompress(packed, limits.bytes + 1)
    except (ValueError, zlib.error):
        raise damaged("its text is cut short or changed") from None
    limits.enforce("bytes", len(unpacked))
    if not unpacker.eof:
        raise damaged("its text is cut short")
    return unpacked.decode(errors="replace")


def pack(lines: list[str]) -> str:
    words = "|".join(map(re.escape, _SHORT))
    return deflate(re.sub(words, lambda word: _SHORT[word[0]], "\n".join(lines)))


def unpack(field: str, limits: Limits) -> list[str]:
    text = re.sub("z[0-9A-Z_]", lambda short: _LONG.get(short[0], short[0]), inflate(field, limits))
    limits.enforce("bytes", len(text))
    return text.split("\n")
