"""Where every region holds two marks: which of the two stands for it, and how large it can be."""

from __future__ import annotations

from pzlc.compiler.board.assignment import prices
from pzlc.compiler.encodings.listing import Lister
from pzlc.compiler.encodings.traits import bits

# The matching takes time with the cube of the marks, and small regions gain nothing by it.
_MOST_MARKS = 120
_LARGE_REGION = 24


def leaders(lister: Lister, marks: int, banned: int) -> dict[int, int]:
    """The marks in the order in which they lead regions, each with its region's largest size.

    A mark that allows large regions comes first. Those after it never hold it, and so stay small.
    """
    partners = {mark: lister.partners(mark, banned) for mark in bits(marks)}
    largest = max([pair.most for own in partners.values() for pair in own.values()], default=0)
    if largest > _LARGE_REGION and lister.paired.bit_count() <= _MOST_MARKS:
        _leave_room(lister)
        partners = {mark: lister.partners(mark, banned) for mark in bits(marks)}
    sizes = {mark: {b: pair.most for b, pair in own.items()} for mark, own in partners.items()}

    def rank(mark: int) -> tuple[float, int]:
        own = sizes[mark].values()
        return sum(own) / max(len(own), 1), len(own)

    found = {}
    while sizes:
        mark = max(sizes, key=rank)
        own = sizes.pop(mark)
        found[mark] = max(own.values(), default=0)
        for other in own.keys() & sizes.keys():
            sizes[other].pop(mark, None)
    return found


def _leave_room(lister: Lister) -> None:
    """No region takes more cells than the cheapest matching of the other marks leaves.

    Two marks' prices add up to no more than their region's least size, so the prices of all the
    others are a bound for every matching at once.
    """
    marks, room = [*bits(lister.paired)], lister.members.bit_count()
    if lister.paired & ~lister.certain:
        return
    least = []
    for mark in marks:
        lister.deadline.check()
        partners = lister.partners(mark, 0)
        sizes = {
            b: max(partners[b].apart + 1, lister.smallest(1 << mark | 1 << b)) for b in partners
        }
        least.append([sizes.get(other, room + 1) for other in marks])
    doubled = dict(zip(marks, map(sum, zip(*prices(least)))))
    spare = 2 * room - sum(doubled.values())
    for both, most in lister.pairs.items():
        lister.pairs[both] = min(most, (spare + sum(doubled[mark] for mark in bits(both))) // 2)
