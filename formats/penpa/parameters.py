"""A puzzle's parameters, which no model draws: from the address, the rules, or the margin."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from pzlc.compiler.ground.program import Program
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.schema import Given, ListOf, Number
from pzlc.formats.penpa.document import Sheet
from pzlc.formats.penpa.ink import Fact, Ink
from pzlc.formats.tokens import Tokens

# The fields of an address that are the editor's own.
_RESERVED = ("m", "p", "a", "l", "r", "q")
_SHIPS = {"end-w": ((0, 2), "end-e"), "end-n": ((2, 0), "end-s")}


def read_parameters(
    program: Program, sheet: Sheet, fields: Mapping[str, str], rules: str
) -> tuple[dict[str, Any], Ink]:
    """The board's size and each parameter, and the ink in the margin that told any of them."""
    parameters = [given for given in program.model.givens if not given.block]
    values: dict[str, Any] = {"height": sheet.height, "width": sheet.width}
    bottom, right = 2 * sheet.height, 2 * sheet.width
    margin = {f for f in sheet.ink if not (0 <= f.at[0] <= bottom and 0 <= f.at[1] <= right)}
    drawn: dict[str, str] = {}
    used: set[Fact] = set()
    for kind, key in ((Number, _counted_symbol), (ListOf, _fleet)):
        takers = [given for given in parameters if isinstance(given.kind, kind)]
        if len(takers) == 1 and (found := key(margin - used)):
            drawn[takers[0].name] = found[0]
            used |= found[1]
    for given in parameters:
        name = given.name
        lines = re.findall(rf"(?im)^[ \t]*{re.escape(name)}[ \t]*=(.*)$", rules)
        told = {" ".join(line.split()) for line in (*lines, drawn.get(name, ""))} - {""}
        if name in fields and name not in _RESERVED:
            told = {fields[name]}
        if len(told) > 1:
            message = f"this link gives `{name}` as both {' and '.join(sorted(told)[:2])}"
            raise InputError(message, hint=_how_to_give(given))
        values[name] = _value(given, told.pop() if told else _usual(program, given, values), values)
    return values, frozenset(used)


def _how_to_give(given: Given) -> str:
    value = "1+2+3" if isinstance(given.kind, ListOf) else "VALUE"
    return f"add `&{given.name}={value}` to the link, or a line `{given.name} = ...` to its rules"


def _value(given: Given, text: str, values: Mapping[str, Any]) -> Any:
    tokens = Tokens(given.kind, values)
    is_list = isinstance(given.kind, ListOf)
    items = re.split(r"[\s,+]+", text.strip()) if is_list else [text.strip()]
    for item in items:
        if not tokens.fits(item):
            message, hint = tokens.complaint(item, given.name)
            raise InputError(message, hint=hint)
    read = tuple(tokens[item] for item in items if tokens[item] is not None)
    if not read and not given.optional:
        raise InputError(f"this link does not tell `{given.name}`", hint=_how_to_give(given))
    return (read if is_list else read[0]) if read else None


def _usual(program: Program, given: Given, values: Mapping[str, Any]) -> str:
    """What all the model's `link` blocks set a parameter to, as in `tallest = width`."""
    items = [item for file in program.files for item in file.items]
    bodies = [item.body for item in items if isinstance(item, syntax.LinkFormat)]
    lines = [line for body in bodies if isinstance(body, syntax.Block) for line in body.statements]
    settings = [s.value for s in lines if isinstance(s, syntax.Setting) and s.name == given.name]
    sizes = {values.get(each.name) if isinstance(each, syntax.Name) else None for each in settings}
    return str(sizes.pop() or "") if len(sizes) == 1 and not given.optional else ""


def _counted_symbol(margin: set[Fact]) -> tuple[str, set[Fact]] | None:
    """The margin's one symbol with a number beside it, or a text such as `2★`."""
    texts = [fact for fact in margin if fact.kind == "text"]
    keys = [
        (found[1], {fact})
        for fact in texts
        if (found := re.fullmatch("([0-9]+) ?[★☆⭐]", str(fact.detail)))
    ]
    symbols = [fact for fact in margin if fact.kind == "symbol"]
    if len(symbols) == 1:
        y, x = symbols[0].at
        near = [fact for fact in texts if fact.at[0] == y and abs(fact.at[1] - x) <= 2]
        keys += [(str(fact.detail), {fact, *symbols}) for fact in near]
    return keys[0] if len(keys) == 1 else None


def _fleet(margin: set[Fact]) -> tuple[str, set[Fact]] | None:
    """How many ships of each length are drawn."""
    ships = [[fact] for fact in margin if fact[1:] == ("circle", "black")]
    for bow in margin:
        if bow.kind == "symbol" and bow.detail in _SHIPS:
            step, stern = _SHIPS[str(bow.detail)]
            ship = [bow]
            while (middle := ship[-1].moved(*step)._replace(detail="square")) in margin:
                ship.append(middle)
            if (end := middle._replace(detail=stern)) in margin:
                ships.append([*ship, end])
    if not ships:
        return None
    counts = Counter(map(len, ships))
    text = " ".join(str(counts[length]) for length in range(1, max(counts) + 1))
    return text, {fact for ship in ships for fact in ship}
