"""The files that we write: what their names ask for, and writing them whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from pzlc.dsl.diagnostics import InputError

PICTURES = (".svg", ".png", ".html", ".pdf")
_OTHER_PICTURES = (".jpg", ".jpeg", ".gif", ".eps", ".webp", ".bmp", ".tif", ".htm")


def is_picture(path: str | None) -> bool:
    """Whether a name asks for a picture, be it of a kind that we can write or not."""
    return Path(path or "").suffix.lower() in PICTURES + _OTHER_PICTURES


def protect_inputs(output: str | Path, inputs: Iterable[str | Path | None]) -> None:
    for name in inputs if os.path.isfile(output) else ():
        if name and os.path.isfile(name) and os.path.samefile(name, output):
            raise InputError(f"{output} is also an input", hint="write the result elsewhere")


def write_whole(path: str | Path, content: str | bytes) -> None:
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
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
