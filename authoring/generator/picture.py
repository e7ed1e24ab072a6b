"""A picture as the shading of a board."""

from __future__ import annotations

from pathlib import Path

from pzlc.dsl.diagnostics import InputError, missing_extra
from pzlc.dsl.limits import Limits

# A picture with no side longer than this is taken to have a pixel for each cell.
_LARGEST_DRAWN = 50
_SHRUNK = 25


def shading_of(path: Path, size: tuple[int, int] | None, limits: Limits) -> str:
    """Grid text with `x` where the picture, laid on white, is in the darker half of its range."""
    try:
        from PIL import Image
    except ImportError:
        raise missing_extra("reading a PNG needs Pillow", "png") from None
    try:
        with Image.open(path, formats=["PNG"]) as opened:
            deep = opened.mode.startswith("I")
            picture = (opened.point(lambda value: value / 256) if deep else opened).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        cause = getattr(error, "strerror", None) or "it is not a PNG picture that can be read"
        raise InputError(f"cannot read {path}: {cause}") from None
    grey = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("L")
    scale = _SHRUNK / max(grey.size) if max(grey.size) > _LARGEST_DRAWN else 1
    height, width = size or (max(round(side * scale), 1) for side in (grey.height, grey.width))
    limits.enforce("cells", height * width)
    tones = grey.resize((width, height), Image.Resampling.BOX).tobytes()
    if min(tones) == max(tones):
        raise InputError(f"{path} is all one shade, so there is nothing to find")
    marks = ["x" if 2 * tone < min(tones) + max(tones) else "-" for tone in tones]
    return "\n".join(" ".join(marks[at : at + width]) for at in range(0, len(marks), width))
