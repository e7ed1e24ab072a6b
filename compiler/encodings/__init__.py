"""Every encoding by family and name. Flags, `method=`, `pzlc list` and the tests all read this."""

from collections.abc import Mapping

from pzlc.compiler.encodings import acyclic, amo, card, connected, loop, path, regions, runs, tiling
from pzlc.compiler.encodings.formula import Encoding

FAMILIES: Mapping[str, Mapping[str, Encoding]] = {
    "amo": amo.METHODS,
    "card": card.METHODS,
    "connected": connected.METHODS,
    "loop": loop.METHODS,
    "path": path.METHODS,
    "acyclic": acyclic.METHODS,
    "runs": runs.METHODS,
    "regions": regions.METHODS,
    "tiling": tiling.METHODS,
}
