"""What the seeds decide at a glance, where regions of one size never touch.

Neighbouring seeds of one size are the core of one region. A core that is too small, and has just
one way to grow, takes it.
"""

from __future__ import annotations

from collections.abc import Sequence


def grown_cores(near: Sequence[Sequence[int]], sizes: dict[int, int]) -> list[list[int]] | None:
    """The cores, or None if there can be no division. Their new cells are entered in `sizes`."""
    barred: set[tuple[int, int]] = set()
    whole: list[list[int]] = []
    waiting = [*sizes]
    while True:
        seen: set[int] = set()
        progress, short = (len(sizes), len(whole)), []
        for seed in waiting:
            if seed not in seen:
                size = sizes[seed]
                core, exits = _grown(near, sizes, barred, seed)
                seen.update(core)
                if len(core) == size:
                    whole.append(core)
                    barred.update([(vertex, size) for vertex in exits])
                elif len(core) > size or not exits:
                    return None
                else:
                    short.append(core)
        if progress == (len(sizes), len(whole)):
            return whole + short
        done = {vertex for core in whole[progress[1] :] for vertex in core}
        waiting = [core[0] for core in short if core[0] not in done]


def _grown(
    near: Sequence[Sequence[int]], sizes: dict[int, int], barred: set[tuple[int, int]], seed: int
) -> tuple[list[int], set[int]]:
    """A seed's core, and the open cells beside it."""
    size, core, inside = sizes[seed], [seed], {seed}
    exits: set[int] = set()
    for vertex in core:
        for other in near[vertex]:
            if other not in sizes:
                if (other, size) not in barred:
                    exits.add(other)
            elif sizes[other] == size and other not in inside:
                inside.add(other)
                core.append(other)
        if vertex == core[-1] and len(exits) == 1 and len(core) < size:
            core.append(exits.pop())
            inside.add(core[-1])
            sizes[core[-1]] = size
    return core, exits
