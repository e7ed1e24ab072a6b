"""Lists whose members are unknown: `picks` of numbers, and `chosen` cells."""

from oracle.library import define, forms
from oracle.values import NoValue

forms(
    "picks: [k for k in `numbers` if `truth k:number`]",
    "picks: [k for k in `numbers` if k > `number`]",
    "picks: [`number c:cell!` for c in `set`]",
    "picks: `numbers`[0 + `number`..`size`]",
    "picks: `numbers`[`size`..`number` + 2]",
    "picks: `picks` + `picks`",
    "picks: `numbers` + `picks`",
    "picks: reverse(`picks`)",
    "picks: [`number k:number` for k in `picks`]",
    "picks: `grid`[`chosen`]",
    "chosen: [c for c in `set`]",
    "chosen: [c for c in `cells!` if `truth c:cell!`]",
    "chosen: cells[`size`..`size` + 1]",
    "number: size(`picks`)",
    "number: sum(`picks`)",
    "number: product(k % 3 for k in `picks`)",
    "number: min(`picks` + [4])",
    "number: max(`picks`)",
    "number: sum((max(p) if size(p) > 0 else 0) for p in [`picks`])",
    "number: count(`set`[`chosen`])",
    "truth: `number` in `picks`",
    "truth: `spot` in `chosen`",
    "truth: all-different(`picks`)",
    "truth: all(`truth k:number` for k in `picks`)",
    "truth: any(`set`[`chosen`])",
    "truth: exactly-k(`size`, `set`[`chosen`])",
)


def _end(position):
    def item(board, values):
        if not values:
            raise NoValue
        return values[position]

    return item


for _name, _position in {"first": 0, "last": -1}.items():
    define(
        _name,
        f"truth: {_name}(`picks`) == `number`",
        f"truth: {_name}(`chosen`) != `cell`",
        f"truth: {_name}(`picks`) in `numbers`",
        f"truth: {_name}(`set`[`chosen`]) == true",
        f"number: {_name}(`picks`)",
        f"number: {_name}(`numbers` + [1])",
    )(_end(_position))
