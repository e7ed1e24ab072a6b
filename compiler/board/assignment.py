"""The cheapest way to give each row of a square table a column of its own."""

from __future__ import annotations

from collections.abc import Sequence


def prices(costs: Sequence[Sequence[int]]) -> tuple[list[int], list[int]]:
    """A price for each row and each column, by Kuhn and Munkres's Hungarian method.

    No cost is below its row's and column's prices together, and all the prices add up to the cost
    of the cheapest assignment.
    """
    size = len(costs)
    of_row, of_column = [0] * size, [0] * size
    holder: dict[int, int] = {}
    for newcomer in range(size):
        # For each column not yet reached, its least surcharge and the column that leads to it.
        offers = {c: (costs[newcomer][c] - of_column[c], -1) for c in range(size)}
        reached: dict[int, tuple[int, int]] = {}
        while True:
            column = min(offers, key=offers.__getitem__)
            distance, _ = reached[column] = offers.pop(column)
            if column not in holder:
                break
            row = holder[column]
            for other in offers:
                surcharge = distance + costs[row][other] - of_row[row] - of_column[other]
                offers[other] = min(offers[other], (surcharge, column))
        of_row[newcomer] = distance
        for other, (nearer, _) in reached.items():
            of_column[other] -= distance - nearer
            if other in holder:
                of_row[holder[other]] += distance - nearer
        while column != -1:
            before = reached[column][1]
            holder[column], column = holder.get(before, newcomer), before
    return of_row, of_column
