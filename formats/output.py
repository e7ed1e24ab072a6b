"""Writes a file whole or not at all."""

from __future__ import annotations

import os
from pathlib import Path

from pzlc.dsl.diagnostics import InputError


def write_whole(path: str | Path, content: str | bytes) -> None:
    data = content.encode("utf-8") if isinstance(content, str) else content
    target = Path(path)
    try:
        # A device or a pipe cannot be replaced, only written to.
        if target.exists() and not target.is_file():
            target.write_bytes(data)
            return
        target = target.resolve()
        partial = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            partial.write_bytes(data)
            if target.exists():
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
