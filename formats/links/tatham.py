"""Game IDs of Simon Tatham's collection, `parameters:board`: bare, or after `game.html#`."""

from __future__ import annotations

import re

from pzlc.dsl.diagnostics import InputError, Span
from pzlc.formats.links import plain_address, span_of
from pzlc.formats.links.blocks import Header, LinkBlock
from pzlc.formats.links.body import Body
from pzlc.formats.links.claims import Opened, Site, declared_names, read_claimed
from pzlc.formats.links.contents import Contents, Models

_PREFIX = "tatham/"
_HOME = "https://www.chiark.greenend.org.uk/~sgtatham/puzzles/js/"
_GAME = re.compile(r"/(?P<name>\w+)\.html")
_ID = re.compile(
    r"(?:^|\.html#)(?P<width>[0-9]{1,18})(?:x(?P<height>[0-9]{1,18}))?"
    r"(?P<flags>(?:[A-Za-z][A-Za-z0-9.]*)?)(?P<mark>[:#])(?P<body>.*)"
)
# A level of difficulty is `d` and a letter or digit, and says nothing about the rules.
_FLAG = re.compile(r"d.|([A-Za-z][0-9.]*)")


def read(text: str, where: Span, models: Models) -> Contents:
    text, where = plain_address(text, where)
    whole, game, found = where._replace(length=len(text)), _GAME.search(text), _ID.search(text)
    if found is None:
        hint = "nothing is fetched; copy the page's `Link to this puzzle: by game ID`"
        raise InputError("this link holds no puzzle", whole, hint)
    if found["mark"] == "#":
        message = "this is a random seed, which only the game itself can turn into a puzzle"
        hint = "give the game ID, which has a `:` in place of this `#`"
        raise InputError(message, span_of(found, "mark", where), hint)
    if game:
        return read_claimed(
            SITE, game[1].lower(), text, where, span_of(game, "name", where), models
        )
    if models.named is None:
        hint = f"name its model first, as in `pzlc run loopy {text[:40]}`"
        raise InputError("a bare game ID does not tell what kind of puzzle it is", whole, hint)
    for _, name in declared_names(models.named):
        if name.startswith(_PREFIX):
            return read_claimed(SITE, name.removeprefix(_PREFIX), text, where, whole, models)
    hint = 'a block such as `link "tatham/loopy":` would say how'
    raise InputError("this model reads no game ID of Simon Tatham's", whole, hint)


def _open(text: str, where: Span, block: LinkBlock) -> Opened:
    found = _ID.search(text)
    if found is None:
        raise InputError("this link holds no puzzle", where)
    width, height = int(found["width"]), int(found["height"] or found["width"])
    flags = [flag for flag in _FLAG.findall(found["flags"]) if flag]
    # A Sudoku's two numbers count its boxes down and across, so they are also a box's size.
    boxes = width, height
    if block.has_boxes:
        width = height = width * height
    body = Body(found["body"], span_of(found, "body", where))
    header = Header(block.names[0], flags, height, width, boxes)
    return Opened(header, body, span_of(found, "flags", where), span_of(found, "width", where))


def _spell(block: LinkBlock, header: Header, body: str) -> str:
    if block.has_boxes:
        if 1 in header.boxes:
            raise InputError("a game ID cannot hold boxes that are one cell high or wide")
        size = "{}x{}".format(*header.boxes)
    else:
        size = str(header.width) + ("" if block.is_square else f"x{header.height}")
    game = header.name.removeprefix(_PREFIX)
    return f"{_HOME}{game}.html#{size}{''.join(header.flags)}:{body}"


SITE = Site("Simon Tatham's collection", _PREFIX, _spell, _open, r"\.?")
