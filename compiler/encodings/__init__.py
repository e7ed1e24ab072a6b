"""Every encoding by family and name. Flags, `method=`, `pzlc list` and the tests all read this."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pzlc.compiler.encodings.formula import Encoding

# Each is a module here, with a table `METHODS`.
_NAMES = ("amo", "card", "connected", "loop", "path", "acyclic", "runs", "regions", "tiling")


@cache
def _methods(family: str) -> Mapping[str, Encoding]:
    if family not in _NAMES:
        raise KeyError(family)
    methods: Mapping[str, Encoding] = import_module(f"{__name__}.{family}").METHODS
    return methods


class _Families(Mapping[str, "Mapping[str, Encoding]"]):
    """A family is imported when first looked up, as a puzzle needs few of them."""

    def __getitem__(self, family: str) -> Mapping[str, Encoding]:
        return _methods(family)

    def __iter__(self) -> Iterator[str]:
        return iter(_NAMES)

    def __len__(self) -> int:
        return len(_NAMES)


FAMILIES = _Families()
