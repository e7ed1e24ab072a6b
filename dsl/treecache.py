"""Keeps the syntax trees of bundled models between runs, as parsing them is most of start-up."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pzlc.dsl.diagnostics import Source
from pzlc.dsl.locations import cache_folder, package_folder
from pzlc.dsl.syntax import File

_MAKERS = ("syntax.py", "schema.py", "treebuilder.py", "diagnostics.py")


def cached_tree(source: Source, parse: Callable[[], File]) -> File:
    """The tree kept for this text by this very parser, or a fresh one."""
    folder = cache_folder()
    if folder is None:
        return parse()
    makers = [package_folder("grammar") / "pzl.lark", *map(Path(__file__).with_name, _MAKERS)]
    stamp = [source.text, *[maker.stat().st_mtime_ns for maker in makers]]
    path = folder / "-".join(Path(source.name).with_suffix(".tree").parts[-2:])
    # A damaged cache can fail in any way at all, and is simply made again.
    with suppress(Exception), path.open("rb") as file:
        if pickle.load(file) == stamp:
            kept: File = pickle.load(file)
            return kept
    tree = parse()
    partial = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        partial.write_bytes(pickle.dumps(stamp) + pickle.dumps(tree))
        partial.replace(path)
    return tree
