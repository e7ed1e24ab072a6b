"""What a setter may ask for, read into the generator's terms: a pattern, a solution, a draft."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from pzlc.authoring.generator.bench import Bench, Scene, Solution, Values
from pzlc.authoring.generator.plan import Role
from pzlc.compiler.board.data import Data
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import answer_literals
from pzlc.compiler.logic.literals import FALSE, Lit
from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.layout import implied_size, parts
from pzlc.formats.text import clean_source, read_source
from pzlc.formats.tokens import BLANKS

if TYPE_CHECKING:
    from pzlc.authoring.claims import Claim

Pins = Callable[[Instance, Context], Iterable[Lit]]


@dataclass(frozen=True, slots=True)
class Wishes:
    """See `Model.generate`."""

    symmetry: str | None = None
    density: int | None = None
    difficulty: str | None = None
    pattern: Source | None = None
    solution: Source | None = None
    draft: Data | None = None
    on_progress: Callable[[str], None] | None = None


def grid_source(
    grid: str | Path | Source | None, name: str, size: tuple[int, int] | None, limits: Limits
) -> Source | None:
    """Some grid text, a file of it, or a picture."""
    if grid is None or isinstance(grid, Source):
        return grid
    if isinstance(grid, str):
        limits.enforce("bytes", len(grid))
        source = clean_source(f"<{name}>", grid)
    elif grid.suffix.lower() == ".png":
        from pzlc.authoring.generator.picture import shading_of

        source = Source(str(grid), shading_of(grid, size, limits))
    else:
        source = read_source(str(grid), limits)
    return source


def rows_of(source: Source) -> list[list[str]]:
    """A grid's tokens, without its size line. Marks of one character need no spaces between."""
    rows = [line.split() for line in source.text.split("\n") if line.strip()]
    if rows[1:] and rows[0][1:] and all(map(str.isdigit, rows[0][:2])):
        is_size = rows[0][:2] == [str(len(rows) - 1), str(len(rows[1]))]
        rows = rows[1:] if is_size or len(rows[0]) != len(rows[1]) else rows
    if not rows:
        raise InputError(f"{source.name} holds no grid")
    return [list(row[0]) for row in rows] if all(len(row) == 1 for row in rows) else rows


def patterned(roles: Iterable[Role]) -> Role:
    """The given whose places a pattern sets."""
    for role in roles:
        if role.holds_clues and not role.on_lines and role.origin != "absent" and not role.total:
            return role
    raise InputError("this model has no clues on the board for a pattern to place")


def size_of(wishes: Wishes, roles: Iterable[Role]) -> tuple[int, int] | None:
    if wishes.draft:
        return wishes.draft.height, wishes.draft.width
    if wishes.solution:
        rows = rows_of(wishes.solution)
        return len(rows), max(map(len, rows))
    if wishes.pattern:
        lengths = list(map(len, rows_of(wishes.pattern)))
        height, width = implied_size(patterned(roles).given, lengths)
        return max(height or 1, 1), max(width or 1, 1)
    return None


def pattern_places(bench: Bench, role: Role, source: Source) -> dict[Any, None]:
    rows = rows_of(source)
    wanted = [tokens or 0 for lines, tokens in parts(role.given, *bench.size) for _ in range(lines)]
    if list(map(len, rows)) != wanted:
        size = "{} x {}".format(*bench.size)
        hint = f"expected {len(wanted)} lines of {' or '.join(map(str, sorted(set(wanted))))} marks"
        message = f"this pattern does not fit `{role.name}` on a board of {size}"
        raise InputError(message, Span(source, 1), hint)
    marks = (token not in BLANKS for row in rows for token in row)
    chosen = dict.fromkeys(place for place, marked in zip(bench.places(role), marks) if marked)
    if not chosen:
        raise InputError(
            "this pattern has no place for a clue", Span(source, 1), "mark them with x"
        )
    return chosen


def _claims(source: Source, instance: Instance, context: Context) -> list[Claim]:
    from pzlc.authoring.claims import claims_of, read_tokens

    spaced = source._replace(text="\n".join(map(" ".join, rows_of(source))))
    tokens = read_tokens(instance, spaced, partial=False)
    return claims_of(cast("Any", Scene(instance, context)), tokens, partial=False)


def pins_of(source: Source) -> Pins:
    """What an answer's text says of the unknowns."""
    return lambda *scene: [Lit(claim.literal) for claim in _claims(source, *scene)]


def shown_clues(bench: Bench, values: Values, source: Source) -> dict[Cell, None]:
    """The cells at which an answer shows what only a clue could put there, such as a wall."""
    instance = bench.instance(values)
    claims = (
        _claims(source, instance, context)
        if declare(instance, context := instance.context())
        else []
    )
    return {claim.cells[0]: None for claim in claims if claim.literal == FALSE}


def freed(role: Role) -> Role:
    """The role with its recipe set aside, so that clues can be put one by one."""
    return replace(role, origin="free", recipe=None)


def drafted(role: Role, values: Values) -> Role:
    """The role when a draft gives these values. What cannot be added to is left as it is."""
    if role.holds_clues and not role.total and (role.origin != "absent" or values[role.name]):
        return freed(role)
    is_blank = not values[role.name] if role.given.block else values[role.name] is None
    return role if is_blank else replace(role, origin="absent", recipe=None)


def pinning(solution: Solution) -> Pins:
    def pins(instance: Instance, context: Context) -> Sequence[Lit]:
        tables = context.tables
        shared = {
            name: {at: solution[name][at] for at in tables[name] if at in solution[name]}
            for name in solution
        }
        return answer_literals(instance.model, context, shared)

    return pins


def by_rarity(bench: Bench, solutions: Sequence[Solution]) -> list[Solution]:
    """The solutions, first those whose values the fewest others share."""

    def facts(solution: Solution) -> list[Any]:
        return [
            (each, *fact) for each in bench.model.answers for fact in solution[each.name].items()
        ]

    shares = Counter(fact for solution in solutions for fact in facts(solution))
    return sorted(solutions, key=lambda solution: sorted(map(shares.__getitem__, facts(solution))))
