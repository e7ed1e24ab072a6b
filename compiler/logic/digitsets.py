"""The sets of different numbers that have a given sum, and what they leave of some domains."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import islice
from operator import or_

# More sets than this are not worth listing. Nine digits never have more of one size.
MOST_SETS = 130
# Nor are the sets of more values than this, unless they take them all.
_MOST_VALUES = 16
Values = tuple[int, ...]


def _listed(values: Values, size: int, low: int, high: int) -> Iterator[Values]:
    if not size:
        if low <= 0 <= high:
            yield ()
    elif len(values) >= size and sum(values[:size]) <= high and sum(values[-size:]) >= low:
        for after, value in enumerate(values, 1):
            for rest in _listed(values[after:], size - 1, low - value, high - value):
                yield value, *rest


@lru_cache(maxsize=4096)
def sets_of(values: Values, size: int, low: int, high: int) -> Sequence[Values] | None:
    """The sets of so many of these ascending values whose sum is in range; None if too many."""
    if size == len(values):
        return [values] * (low <= sum(values) <= high)
    if len(values) > _MOST_VALUES:
        return None
    found = list(islice(_listed(values, size, low, high), MOST_SETS + 1))
    return found if len(found) <= MOST_SETS else None


@lru_cache(maxsize=4096)
def _masks_of(offered: int, size: int, total: int) -> Sequence[int] | None:
    values = tuple([value for value in range(offered.bit_length()) if offered >> value & 1])
    sets = sets_of(values, size, total, total)
    return None if sets is None else [sum([1 << value for value in each]) for each in sets]


def with_sum(total: int, domains: Sequence[int], differ: bool) -> Sequence[int]:
    """What is left of domains, each a bit for each value, whose values add up to `total`."""
    if not differ:
        return _within_bounds(total, domains)
    offered = reduce(or_, domains)
    sets = _masks_of(offered, len(domains), total)
    if sets is None:
        return _within_bounds(total, domains)
    if len(domains) == 2:
        first, second = domains
        own = other = 0
        for chosen in sets:
            low = chosen & -chosen
            if first & low and second & chosen - low:
                own, other = own | low, other | chosen - low
            if second & low and first & chosen - low:
                own, other = own | chosen - low, other | low
        return [own, other]
    left = [0] * len(domains)
    for chosen in sets:
        parts = [domain & chosen for domain in domains]
        taken = 0
        for part in parts:
            if not part & part - 1:
                if not part or part & taken:
                    break
                taken |= part
        else:
            if taken:
                parts = [part & ~taken if part & part - 1 else part for part in parts]
            if all(parts) and reduce(or_, parts) == chosen:
                left = list(map(or_, left, parts))
    return left


def _within_bounds(total: int, domains: Sequence[int]) -> Sequence[int]:
    lows = [(domain & -domain).bit_length() - 1 for domain in domains]
    highs = [domain.bit_length() - 1 for domain in domains]
    above, below = total - sum(lows), sum(highs) - total
    if min(above, below) < 0:
        return [0] * len(domains)
    return [
        domain & (2 << min(low + above, high)) - (1 << max(high - below, 0))
        for domain, low, high in zip(domains, lows, highs)
    ]
