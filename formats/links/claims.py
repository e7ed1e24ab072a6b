"""Addresses that models claim in `link` blocks: which block reads one, and writes one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.program import Program
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled, bundled_name, claimants, link_names
from pzlc.formats.links.blocks import Header, LinkBlock
from pzlc.formats.links.body import Body
from pzlc.formats.links.contents import Contents, Models, Written
from pzlc.formats.links.sheet import Sheet, unwritable


class Opened(NamedTuple):
    """An address taken apart, with the places of its flags and its size."""

    header: Header
    body: Body
    flags: Span
    size: Span


class Site(NamedTuple):
    """A site whose ids stand after `prefix` in `link` blocks.

    `spell` makes an address, and `open` takes one apart. `leftover` may follow its board.
    """

    title: str
    prefix: str
    spell: Callable[[LinkBlock, Header, str], str]
    open: Callable[[str, Span, LinkBlock], Opened]
    leftover: str


@lru_cache(maxsize=64)
def blocks_of(program: Program, source: Source) -> list[LinkBlock]:
    """The checked `link` blocks of one of a model's files."""
    items = (item for file in program.files if file.source == source for item in file.items)
    givens = program.model.givens
    return [LinkBlock(item, givens) for item in items if isinstance(item, syntax.LinkFormat)]


def declared_names(program: Program) -> Iterator[tuple[Source, str]]:
    """Each name in a `link` block of a model or of what it uses, the outermost file's first."""
    for file in reversed(program.files):
        for item in file.items:
            if isinstance(item, syntax.LinkFormat):
                yield from ((file.source, str(name.value)) for name in item.names)


def _claims(name: str, models: Models) -> Iterator[tuple[Program, LinkBlock]]:
    """The blocks for an id: those of the user's own files, or else those of bundled models."""
    if named := models.named:
        for source, declared in declared_names(named):
            if declared == name and not bundled_name(source):
                yield from ((named, b) for b in blocks_of(named, source) if name in b.names)
                return
    genres = claimants(name)
    if genres and named and (genre := bundled_name(named.model.sources[-1])):
        if genre not in genres:
            raise InputError(f"this link is a {genres[0]} puzzle, not a {genre}")
        genres = [genre, *(other for other in genres if other != genre)]
    for genre in genres:
        program = models.compile(bundled(genre))
        yield from ((program, b) for b in blocks_of(program, bundled(genre)) if name in b.names)


def _read(site: Site, block: LinkBlock, opened: Opened, limits: Limits) -> Sheet:
    block.check_flags(opened.header.flags, opened.flags)
    sheet = block.read(opened.header, opened.body, limits, opened.size)
    if opened.body.accept(f"({site.leftover})$") is None:
        raise opened.body.fault("the link goes on after its board is full", "is its size right?")
    return sheet


def read_claimed(
    site: Site, name: str, text: str, where: Span, name_at: Span, models: Models
) -> Contents:
    """The puzzle in an address, by the first block for its id that can read it."""
    faults: list[tuple[bool, int, InputError]] = []
    for program, block in _claims(site.prefix + name, models):
        opened = site.open(text, where, block)
        try:
            sheet = _read(site, block, opened, models.limits)
            data = sheet.data(where._replace(length=len(text)))
            return Contents(program, data, omissions=tuple(sheet.omissions))
        except InputError as error:
            suits = all(flag in opened.header.flags for flag in block.needed)
            faults.append((suits, opened.body.position, error))
    if faults:
        raise max(faults, key=lambda fault: fault[:2])[2]
    known = [each.removeprefix(site.prefix) for each in link_names() if _is_of(site, each)]
    hint = did_you_mean(name, known) or "a model of your own can, with a `link` block"
    raise InputError(f"`{name}` is not a genre that pzlc reads from links", name_at, hint)


def _is_of(site: Site, name: str) -> bool:
    return name.startswith(site.prefix) and "/" not in name.removeprefix(site.prefix)


def write_claimed(
    site: Site, program: Program, rules: Source, data: Data, limits: Limits
) -> Written:
    """A puzzle's address by a block of the file that completes its `rules`, and by no other."""
    blocks = [block for block in blocks_of(program, rules) if _is_of(site, block.names[0])]
    if not blocks:
        if genre := bundled_name(rules):
            raise InputError(f"{site.title} has no genre for `{genre}`")
        hint = "if the site has this very genre, give that file a `link` block"
        raise InputError(f"{rules.name} has rules of its own, which a link cannot hold", hint=hint)
    written, faults = [], []
    for block in blocks:
        try:
            written.append(_write(site, block, data, limits))
        except InputError as error:
            faults.append(error)
    if not written:
        raise faults[0]
    return min(written, key=lambda each: len(each.omissions))


def _write(site: Site, block: LinkBlock, data: Data, limits: Limits) -> Written:
    """An address is read back before it is given out, so nothing is lost unseen."""
    header, body, sheet = block.write(data)
    text = site.spell(block, header, body)
    try:
        opened = site.open(text, Span(Source("<link>", text), 1), block)
        again = _read(site, block, opened, limits)
    except InputError as error:
        raise InputError(f"a link cannot hold this puzzle: {error.message}") from None
    _demand_same(sheet, again)
    return Written(text, tuple(sheet.omissions))


def _demand_same(sheet: Sheet, again: Sheet) -> None:
    if (sheet.height, sheet.width) != (again.height, again.width):
        raise InputError(f"a link cannot hold this genre at {sheet.height} x {sheet.width}")
    for name, marks in sheet.marks.items():
        values = sheet.tokens(name)
        for point in sorted(marks.keys() | again.marks[name].keys()):
            pair: Sequence[str] = [each.token([name], point) for each in (sheet, again)]
            is_respelled = all(map(values.fits, pair)) and values[pair[0]] == values[pair[1]]
            if pair[0] != pair[1] and not is_respelled:
                raise unwritable(pair[0], point, name)
