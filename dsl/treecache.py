"""Keeps the parser's tables and the bundled models' trees, as making them is most of start-up.

A file is a checksum, a stamp of all that its content was made from, and the content.
"""

from __future__ import annotations

import os
import pickle
import sys
from binascii import crc32
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from pzlc.dsl.diagnostics import Source
from pzlc.dsl.locations import cache_folder, package_folder
from pzlc.dsl.syntax import File

Kept = TypeVar("Kept")


@cache
def _makers() -> str:
    """Changes whenever Python, the grammar or the code that builds trees does."""
    files = [*os.scandir(package_folder("dsl")), *os.scandir(package_folder("grammar"))]
    stats = sorted((each.name, each.stat()) for each in files if each.is_file())
    return repr([sys.version, *[(name, each.st_mtime_ns, each.st_size) for name, each in stats]])


def _checksum(data: bytes) -> bytes:
    return crc32(data).to_bytes(4, "big")


def cached(
    name: str,
    inputs: object,
    make: Callable[[], Kept],
    dump: Callable[[Kept], bytes] = pickle.dumps,
    load: Callable[[bytes], Kept] = pickle.loads,
) -> Kept:
    """What this very pzlc once made of these inputs, if its file is intact; or else a fresh one."""
    folder = cache_folder()
    if folder is None:
        return make()
    path, stamp = folder / f"{name}.kept", f"{_makers()}{inputs!r}\0".encode()
    # Whatever is wrong with a file, it is simply made again.
    with suppress(Exception):
        data = path.read_bytes() if path.is_file() else b""
        if data.startswith(stamp, 4) and data[:4] == _checksum(data[4:]):
            return load(data[4 + len(stamp) :])
    made = make()
    data = stamp + dump(made)
    partial = path.with_suffix(f".{os.urandom(4).hex()}")
    with suppress(OSError):
        try:
            partial.write_bytes(_checksum(data) + data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    return made


def cached_trees(
    name: str, sources: Sequence[Source], parse: Callable[[Source], File]
) -> tuple[File, ...]:
    """The trees of files that are always wanted together, in one read."""
    return cached(name, sources, lambda: tuple(map(parse, sources)))


def cached_tree(source: Source, parse: Callable[[], File]) -> File:
    return cached("-".join(Path(source.name).with_suffix("").parts[-2:]), source, parse)
