"""Where pzlc's own files are: those that it ships, and its cache."""

from __future__ import annotations

import os
from importlib import import_module
from pathlib import Path


def package_folder(name: str) -> Path:
    return Path(next(iter(import_module(f"pzlc.{name}").__path__)))


def cache_folder() -> Path | None:
    """The user's own cache, as its files are pickles; None where there can be none."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    try:
        folder = (Path(base) if base else Path.home() / ".cache") / "pzlc"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if hasattr(os, "getuid") and folder.stat().st_uid != os.getuid():
            return None
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None
