"""Makes the givens that a `generate` block sets, and the rooms and parameters that it leaves."""

from __future__ import annotations

from typing import Any

from pzlc.authoring.generator import tokens
from pzlc.authoring.generator.bench import Bench, Sketch, Values
from pzlc.authoring.generator.plan import Role
from pzlc.compiler.board.dice import Dice
from pzlc.compiler.board.places import Group
from pzlc.compiler.library.tokens import text_of
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.schema import ListOf
from pzlc.formats.tokens import Misfit, Tokens

_GUESSES = 8


def blank(bench: Bench) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for role in bench.roles:
        is_listed = role.given.block and isinstance(role.given.kind, ListOf)
        table = dict.fromkeys(bench.places(role) if is_listed else (), ())
        values[role.name] = table if role.given.block else None
    return values


def setting(bench: Bench, name: str) -> Any:
    """A setting of the `generate` block, or None."""
    if (unit := bench.plan.setting(name)) is None:
        return None
    instance = bench.instance(blank(bench))
    return instance.evaluate(unit, instance.context())


def guessed(bench: Bench, role: Role, values: Values, attempt: int) -> Any:
    """A parameter: each attempt tries the next value, a range's from its top."""
    guesses: list[Any] = []
    for form in tokens.forms(role.given.kind, bench.measures(values)):
        if type(form) is not tokens.Numbers:
            lows = {name: each.low for name, each in tokens.open_numbers(form).items()}
            guesses.append(tokens.with_numbers(form, lows))
        elif form.high == form.usual:
            guesses += range(form.usual, form.low - 1, -1)[:_GUESSES]
        else:
            side, cells = max(bench.size), bench.size[0] * bench.size[1]
            likely = (1, 2, side - 2, 3, cells // 5, 4, side, 5)
            guesses += [each for each in likely if form.low <= each <= form.high] or [form.low]
    return guesses[attempt % len(guesses)] if guesses else None


def laid(bench: Bench, sketch: Sketch, dice: Dice, region_size: int) -> Sketch:
    """The sketch with what these dice lay. A token that is laid as before stays as refined."""
    plain, values = dict(sketch.plain), dict(sketch.values)
    for role in _in_order(bench):
        if role.origin == "laid" and role.recipe:
            own: Any = {} if role.given.block else None
            instance = bench.instance({**plain, role.name: own}, dice)
            made = _as_data(bench, role, instance.evaluate(role.recipe, instance.context()), plain)
        elif role.origin == "rooms":
            rooms = dice.rooms("uneven-rooms", region_size, bench.instance(plain).board.cells)
            made = {cell: str(number) for number, room in enumerate(rooms, 1) for cell in room}
            made = dict(sorted(made.items()))
        else:
            continue
        before, plain[role.name], values[role.name] = plain[role.name], made, made
        if role.given.block:
            refined = sketch.values[role.name]
            values[role.name] = {
                at: refined.get(at, token) if before.get(at) == token else token
                for at, token in made.items()
            }
    return Sketch(dice, plain, values, sketch.solution)


def _in_order(bench: Bench) -> list[Role]:
    """The givens, with each recipe after those that it reads."""
    done = [role for role in bench.roles if role.recipe is None]
    waiting = {
        role: {each.name for each in role.recipe.needs} for role in bench.roles if role.recipe
    }
    while waiting:
        names = {role.name for role in waiting}
        done.append(min(waiting, key=lambda role: len(waiting[role] & names - {role.name})))
        del waiting[done[-1]]
    return done


def derived(bench: Bench, sketch: Sketch) -> Sketch:
    for role in _in_order(bench):
        if role.origin == "derived" and role.recipe:
            own: Any = {} if role.given.block else None
            instance = bench.instance({**sketch.values, role.name: own}, sketch.dice)
            made = instance.evaluate(role.recipe, instance.context(sketch.solution))
            table = _as_data(bench, role, made, sketch.values)
            if role.given.block and any(bench.twin(place) not in table for place in table):
                message = f"the places of `{role.name}` follow from the solution"
                hint = "leave out --symmetry"
                raise InputError(f"{message}, so they cannot be made symmetric", hint=hint)
            sketch = sketch.having(role.name, table)
    return sketch


def _as_data(bench: Bench, role: Role, made: Any, values: Values) -> Any:
    """A recipe's values, read as if they were written in a puzzle's text."""
    given, reader = role.given, Tokens(role.given.kind, bench.measures(values))

    def token(value: Any) -> Any:
        if isinstance(given.kind, ListOf) and isinstance(value, list | tuple):
            return tuple(reader[reader.write(item)] for item in value)
        is_ways = type(value) is tuple and value and tokens.arrows(value[0])
        return reader[reader.write(value) if is_ways or tokens.arrows(value) else text_of(value)]

    try:
        if given.block is None:
            return token(made)
        keyed = {_number(key) if isinstance(key, Group) else key: made[key] for key in made}
        table = {place: token(keyed[place]) for place in bench.places(role) if place in keyed}
    except Misfit as misfit:
        message, hint = reader.complaint(misfit.args[0], given.name)
        raise InputError(message, role.recipe.span if role.recipe else None, hint) from None
    return {place: value for place, value in table.items() if value is not None}


def _number(line: Group) -> int:
    return int(line.name.split()[-1]) if line.name.startswith(("row", "column")) else 0
