"""Someone's answer, read back through the model's `show` as literals over its unknowns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

from pzlc.authoring.premises import Finding, Premises, cells_of
from pzlc.compiler.board.marks import alike
from pzlc.compiler.board.places import Cell, Link
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.library.graphs import all_connected
from pzlc.compiler.library.regions import known_region, numbered
from pzlc.compiler.library.routes import exits
from pzlc.compiler.library.tokens import text_of
from pzlc.compiler.logic.comparisons import equal
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import cases, select
from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.model import Binding
from pzlc.formats.gridtext import read_answer
from pzlc.solvers.engine import facts_of

Tokens = dict[Cell, str]


class Claim(NamedTuple):
    """What an answer says of some cells. A literal of false is a token that cannot be there."""

    cells: tuple[Cell, ...]
    text: str
    literal: int


def read_tokens(instance: Instance, source: Source, partial: bool) -> Tokens:
    """A partial answer leaves out `?` and `.`; if it has neither, it leaves out `-`."""
    board = instance.board
    rows = read_answer(source, board.height, board.width)
    tokens = {cell: rows[cell.row - 1][cell.column - 1] for cell in board.cells}
    if not partial:
        return {cell: "-" if token == "." else token for cell, token in tokens.items()}
    undecided = {"?", "."} & set(tokens.values()) or {"-"}
    return {cell: token for cell, token in tokens.items() if token not in undecided}


def read_claims(
    premises: Premises, source: Source, partial: bool, loosely: bool = False
) -> tuple[Tokens, list[Claim]]:
    """An answer's tokens by cell, if it is one grid, and all that it says."""
    instance = premises.instance
    answers = instance.model.answers
    if instance.model.shows.keys() - {"header"} or (
        len(answers) == 1 and _is_grid(premises, answers[0])
    ):
        tokens = read_tokens(instance, source, partial)
        return tokens, claims_of(premises, tokens, partial, loosely) if tokens else []
    return {}, _default_claims(premises, source, partial)


def _is_grid(premises: Premises, unknown: Binding) -> bool:
    """Whether an unknown without a `show` is written as a grid, and not as a list of facts."""
    board, places = premises.instance.board, premises.context.tables.get(unknown.name, {}).keys()
    kind = unknown.type.parts[0].kind if unknown.type.kind == "map" else None
    is_route = kind == "link" and is_truth(unknown) and places <= set(board.links)
    return unknown.divides or is_route or (kind == "cell" and places <= board.at.keys())


def _default_claims(premises: Premises, source: Source, partial: bool) -> list[Claim]:
    """Without a `show`, each unknown in turn is a grid, or else a line for each fact that holds."""
    instance, context = premises.instance, premises.context
    listed = [each for each in instance.model.answers if not _is_grid(premises, each)]
    facts = {
        str(Finding(name, place, value)): Claim((*cells_of(place),), "", literal)
        for (name, place, value), literal in facts_of(instance, context.tables)
        if name in {each.name for each in listed}
    }
    names = "|".join(re.escape(each.name) for each in listed)
    claims, rows = [], []
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if line in facts:
            claims.append(facts.pop(line)._replace(text=line))
        elif listed and re.match(rf"({names})[\[=]", line) and all(line != c.text for c in claims):
            raise InputError(f"`{line}` is no value that the model can have", Span(source, number))
        elif line and all(line != claim.text for claim in claims):
            rows.append(line)
    if not partial:
        claims += [Claim(c.cells, f"not {text}", -c.literal) for text, c in facts.items()]
    grids = [each for each in instance.model.answers if each not in listed]
    height = instance.board.height
    if not 0 <= len(rows) - len(grids) * height <= 1:
        wanted = f"{len(grids) * height} rows of cells, and a line for each other value"
        message = f"this answer should have {wanted}"
        raise InputError(message, Span(source, 1), "write it as `pzlc run --format grid` does")
    rows = rows[len(rows) - len(grids) * height :]
    for number, unknown in enumerate(grids):
        own = source._replace(text="\n".join(rows[number * height : (number + 1) * height]))
        tokens = read_tokens(instance, own, partial)
        if unknown.divides:
            claims += _region_claims(context, context.tables[unknown.name], "link", tokens, False)
        else:
            claims += _token_claims(premises, _default_show(context, unknown), tokens, partial)
    return [claim for claim in claims if claim.literal != TRUE]


def claims_of(
    premises: Premises, tokens: Tokens, partial: bool, loosely: bool = False
) -> list[Claim]:
    """`loosely` lets two neighbours share a region without being linked to each other."""
    instance, context = premises.instance, premises.context
    model = instance.model
    if "regions" in model.shows:
        regions = instance.evaluate(model.shows["regions"], context)
        return _region_claims(
            context, regions, model.shows["regions"].body.type.parts[0].kind, tokens, loosely
        )
    if [each.divides for each in model.answers] == [True] and "cell unknown" not in model.shows:
        return _region_claims(context, context.tables[model.answers[0].name], "link", tokens, False)
    if "cell unknown" in model.shows:
        shown = instance.evaluate(model.shows["cell unknown"], context)
    elif len(model.answers) != 1 or model.answers[0].type.kind != "map":
        raise _unreadable()
    elif "cell" in model.shows:
        # The text follows from whole regions; `verify` compares it once they are known.
        unknown = model.answers[0]
        if not is_truth(unknown):
            raise _unreadable()
        return _region_claims(
            context, context.tables[unknown.name], unknown.type.parts[0].kind, tokens, loosely
        )
    else:
        shown = _default_show(context, model.answers[0])
    return _token_claims(premises, shown, tokens, partial)


def _token_claims(
    premises: Premises, shown: Mapping[Cell, Any], tokens: Tokens, partial: bool
) -> list[Claim]:
    instance, context, claims = premises.instance, premises.context, []
    for cell, token in tokens.items():
        options = {
            text_of(value) or "-": each for value, each in cases(context.circuit, shown[cell])
        }
        literal = _matching(options, token)
        # Answers differ on whether they repeat the clues.
        is_echo = len(options) == 1 and (token == "-" or token in _clues_at(instance, cell))
        if literal != TRUE and not is_echo and not (partial and token == "-" and literal == FALSE):
            allowed = f" (the model allows {', '.join(sorted(options)[:12])})" * (literal == FALSE)
            claims.append(Claim((cell,), f"{cell} is {token}{allowed}", literal))
    return claims


class UnreadableError(InputError):
    """The fault is with the model's `show`, and not with the answer."""


def _unreadable() -> UnreadableError:
    hint = "give the model a `show` that looks only at the unknowns near each cell"
    return UnreadableError("this model's answers cannot be read back", hint=hint)


def _default_show(context: Context, unknown: Binding) -> dict[Cell, Any]:
    table, cells = context.tables[unknown.name], context.board.cells
    kind = unknown.type.parts[0].kind
    if kind == "link" and is_truth(unknown):
        return {cell: exits(context, table, cell) for cell in cells}
    if kind != "cell":
        raise _unreadable()
    if not is_truth(unknown):
        return {cell: table.get(cell, "-") for cell in cells}
    literals = {cell: table.get(cell, FALSE) for cell in cells}
    return {
        c: select(context.circuit, [("x", on), ("-", -on)], False) for c, on in literals.items()
    }


def _matching(options: Mapping[str, int], token: str) -> int:
    def loosely(text: str) -> str:
        text = text.lower()
        return "".join(sorted(text)) if set(text) <= set("nesw") else text

    if token in options:
        return options[token]
    return next((options[text] for text in options if loosely(text) == loosely(token)), FALSE)


def _clues_at(instance: Instance, cell: Cell) -> list[str]:
    tables = [instance.data.values[g.name] for g in instance.model.givens if g.block == "cells"]
    return [str(table[cell]) for table in tables if cell in table]


def _region_claims(
    context: Context, table: Mapping[Any, Any], kind: str, tokens: Tokens, loosely: bool
) -> list[Claim]:
    """Cells side by side are in one region just when their tokens are the same."""
    if kind == "list":
        return _piece_claims(context, table, tokens)
    if kind not in ("link", "cell"):
        raise _unreadable()
    roundabout = _roundabout(context, table, tokens) if kind == "link" and loosely else {}
    claims = _far_claims(context, table, tokens) if kind == "cell" else []
    for a, b in context.board.links:
        if a in tokens and b in tokens:
            if kind == "link":
                joined = table.get(Link(a, b), FALSE)
            else:
                joined = equal(context.circuit, table.get(a), table.get(b))
            same = tokens[a] == tokens[b]
            if same and kind == "link" and (a, b) in roundabout:
                joined = roundabout[a, b]
            text = f"{a} and {b} are {'together' if same else 'apart'}"
            claims.append(Claim((a, b), text, joined if same else -joined))
    return [claim for claim in claims if claim.literal != TRUE]


def _roundabout(context: Context, joined: Mapping[Any, Lit], tokens: Tokens) -> dict[Any, Lit]:
    """For each link inside a region of the answer, a literal for "that region hangs together"."""
    inner = {
        link: TRUE
        for link in {*context.board.links, *joined}
        if tokens.get(link[0]) == tokens.get(link[1])
    }
    found = {}
    for cells in alike(numbered(context, inner).items()):
        own = {link: joined.get(link, FALSE) for link in inner if link[0] in cells}
        connection = all_connected(context, cells, own, None, Span(Source("", ""), 1))
        found.update(dict.fromkeys(own, context.promise(connection)))
    return found


def _far_claims(context: Context, values: Mapping[Any, Any], tokens: Tokens) -> list[Claim]:
    """Cells with one value are one region even where they do not touch."""
    claims, firsts = [], list[Cell]()
    for first, *others in alike(tokens.items()):
        for a, b in [*product([first], others), *product(firsts, [first])]:
            is_same, same = (
                tokens[a] == tokens[b],
                equal(context.circuit, values.get(a), values.get(b)),
            )
            if b not in context.board.adjacent[a]:
                text = f"{a} and {b} are {'together' if is_same else 'apart'}"
                claims.append(Claim((a, b), text, same if is_same else -same))
        firsts.append(first)
    return claims


def _piece_claims(context: Context, laid: Mapping[Any, Lit], tokens: Tokens) -> list[Claim]:
    literals = {frozenset(cells): literal for cells, literal in laid.items()}
    alike: dict[str, list[Cell]] = {}
    for cell, token in tokens.items():
        alike.setdefault(token, []).append(cell)
    empty = alike.pop("-", [])
    claims = []
    undecided = len(tokens) < len(context.board.cells)
    for token, cells in alike.items():
        while cells:
            piece = (
                cells
                if frozenset(cells) in literals
                else known_region(context, cells, cells[0], None)
            )
            text = f"{', '.join(map(str, piece))} form a piece"
            literal = literals.get(frozenset(piece), FALSE)
            if undecided:
                # The piece may go on into cells that are still open.
                fitting = [
                    each
                    for own, each in literals.items()
                    if own.issuperset(piece) and all(tokens.get(c, token) == token for c in own)
                ]
                literal = context.circuit.any_of(fitting)
            claims.append(Claim(tuple(piece), text, literal))
            cells = [cell for cell in cells if cell not in piece]
    for cell in empty:
        covered = context.circuit.any_of(
            [each for piece, each in literals.items() if cell in piece]
        )
        claims.append(Claim((cell,), f"{cell} is in no piece", -covered))
    return claims
