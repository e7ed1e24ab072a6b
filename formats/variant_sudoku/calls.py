"""The calls that a variant Sudoku's files make, with the values of their arguments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.marks import alike
from pzlc.compiler.front import program_of
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.limits import Deadline
from pzlc.dsl.loader import bundled_name
from pzlc.formats.variant_sudoku.listing import MODEL, Listing, bundled_files, call, file_of

_PLAIN_GENRES = {"sudoku", "jigsaw-sudoku", "killer-sudoku"}
_SETTINGS = ("digits", "boxes", "houses")


class Made(NamedTuple):
    """One call. A loop makes several at one place."""

    name: str
    arguments: tuple[Any, ...]
    span: Span


def lost(what: str, span: Span | None) -> InputError:
    return InputError(f"the link would lose {what}", span, "share the .pzl file, or a picture")


def as_variant(instance: Instance) -> Instance:
    """A plain, jigsaw or killer Sudoku as a variant Sudoku; any other puzzle as it is."""
    files, values, limits = instance.program.files, instance.data.values, instance.limits
    own = [item for file in files if not bundled_name(file.source) for item in file.items]
    genres = {bundled_name(file.source) for file in files} - {None}
    is_data = all(isinstance(item, s.Use | s.Board | s.Setting) for item in own)
    if not (is_data and genres and genres <= _PLAIN_GENRES) or instance.board.holes:
        return instance
    listing = Listing(instance.board.height, instance.board.width, clues=dict(values["clue"]))
    listing.rooms = alike(values.get("room", {}).items())
    for cage in alike(values.get("cage", {}).items()):
        totals = [values["total"][cell] for cell in cage if cell in values["total"]]
        listing.calls += [call("cage", n, cage) for n in totals] or [call("different", cage)]
    program = program_of([*bundled_files(MODEL), file_of(listing, "<sudoku>", MODEL)], limits)
    rooms = {cell: str(n) for n, room in enumerate(listing.rooms) for cell in room}
    data = Data(listing.height, listing.width, {"clue": listing.clues, "room": rooms})
    return Instance(program, data, limits, instance.deadline)


def calls_of(instance: Instance) -> tuple[list[Made], dict[str, Any]]:
    """The calls, and the values of the `let`s that lay out the board. Any other rule is refused."""
    program, data, limits = instance.program, instance.data, instance.limits
    names = [bundled_name(file.source) for file in program.files]
    if MODEL not in names:
        hint = f"write it as calls after `use {MODEL}`"
        raise InputError("only a Sudoku can become this link", hint=hint)
    base = program.files[names.index(MODEL)]
    own = {item.name for item in base.items if isinstance(item, s.Declaration)}
    found: list[tuple[s.Call, tuple[s.Binder, ...]]] = []
    for item in (item for file in program.files if file is not base for item in file.items):
        if isinstance(item, s.Section) and item.keyword == "rule":
            if any(
                item.title == each.title
                for each in base.items
                if isinstance(each, s.Section) and each.title
            ):
                raise lost("this change to the rules", item.span)
            found += _calls_in(item.body, ())
        elif isinstance(item, s.Let | s.Definition):
            if item.name in own and item.name not in _SETTINGS:
                raise lost(f"the new meaning of `{item.name}`", item.span)
        elif not isinstance(item, s.Use | s.Board | s.Setting | s.Heading | s.Expect | s.Show):
            raise lost("this", item.span)
    for each, _ in found:
        if each.name not in own:
            raise lost("this rule", each.span)
    # The language itself works the arguments out, as `let`s whose names no file can have.
    lets = tuple(_arguments(f"call {n}", *each) for n, each in enumerate(found))
    probe = program_of([*program.files, s.File(program.files[-1].source, lets)], limits)
    values = _known_values(
        Instance(probe, data, limits, Deadline()), [*_SETTINGS, *(let.name for let in lets)]
    )
    made = [
        Made(each.name, tuple(arguments[:-1]), each.span)
        for (each, _), let in zip(found, lets)
        for arguments in values[let.name]
    ]
    return made, values


def _calls_in(
    node: s.Expression | s.Let | s.Setting, loops: tuple[s.Binder, ...]
) -> Iterator[tuple[s.Call, tuple[s.Binder, ...]]]:
    match node:
        case s.Block(statements):
            for statement in statements:
                yield from _calls_in(statement, loops)
        case s.Demand(value):
            yield from _calls_in(value, loops)
        case s.Call("for", (s.Comprehension(binders, None, body),)):
            yield from _calls_in(body, loops + binders)
        case s.Call():
            yield node, loops
        case _:
            raise lost("this rule", node.span)


def _arguments(name: str, call: s.Call, loops: tuple[s.Binder, ...]) -> s.Let:
    """A list with a tuple for each turn of the loops. A last 0 keeps a tuple from being empty."""
    each = s.Call("(,)", (*call.arguments, s.Literal(0, call.span)), call.span)
    if loops:
        return s.Let(name, s.Comprehension(loops, None, each, call.span), call.span)
    return s.Let(name, s.Call("[,]", (each,), call.span), call.span)


def _known_values(instance: Instance, names: Sequence[str]) -> dict[str, Any]:
    wanted = [each for each in instance.model.bindings if each.name in names]
    for binding in wanted:
        if binding.needs_solution:
            raise lost("this rule, which depends on the answer", binding.span)
    context = instance.context()
    instance.prepare([each for each in instance.model.bindings if not each.needs_solution], context)
    return {binding.name: context.slots[binding.position] for binding in wanted}
