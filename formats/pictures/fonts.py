"""Finds installed fonts by the characters that they have."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont

# Each with its bold, in order of preference.
_USUAL = (
    ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"),
    ("Arial.ttf", "Arial Bold.ttf"),
    ("arial.ttf", "arialbd.ttf"),
    ("LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf"),
    ("NotoSans-Regular.ttf", "NotoSans-Bold.ttf"),
)
_FOLDERS = (
    *("~/.fonts", "~/.local/share/fonts", "/usr/local/share/fonts", "/usr/share/fonts"),
    *("~/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts"),
    *("$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts"),
)


@cache
def installed() -> dict[str, Path]:
    """By their files' names, plain sans-serif ones first."""
    folders = [Path(os.path.expanduser(os.path.expandvars(name))) for name in _FOLDERS]
    files = [
        file
        for folder in folders
        for file in folder.rglob("*")
        if file.suffix.lower() in (".ttf", ".otf", ".ttc")
    ]
    files.sort(key=lambda file: ("Sans" not in file.name, "Regular" not in file.name, file))
    return {file.name: file for file in files}


def usual() -> tuple[Path, Path] | None:
    """The regular and the bold of the font for most text."""
    files = installed()
    return next(((files[a], files.get(b, files[a])) for a, b in _USUAL if a in files), None)


@cache
def characters(file: Path) -> frozenset[str]:
    """Empty for a file that is damaged, or has only bitmaps, or only stands in for other fonts."""
    with suppress(Exception), TTFont(file, fontNumber=0, lazy=True) as font:
        if ("glyf" in font or "CFF " in font) and "LastResort" not in file.name:
            return frozenset(map(chr, font.getBestCmap()))
    return frozenset()


@cache
def having(character: str) -> Path | None:
    return next((file for file in installed().values() if character in characters(file)), None)
