"""puzz.link and pzv.jp addresses: `p?genre/[v:variant/][flags/]columns/rows/board`."""

from __future__ import annotations

import math
import re

from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.loader import claimants
from pzlc.formats.links import plain_address, span_of
from pzlc.formats.links.blocks import Header, LinkBlock
from pzlc.formats.links.body import Body
from pzlc.formats.links.claims import Opened, Site, read_claimed
from pzlc.formats.links.contents import Contents, Models

_QUERY = re.compile(
    r"\?(?:\w+=\w*&)*(?:m\+)?(?P<name>[\w.-]+?)(?:_edit|_play|_test)?/"
    r"(?:v:(?P<variant>[^/]*)/)?(?:(?P<flags>[^/0-9][^/]*)/)?"
    r"(?P<width>[0-9]{1,18})/(?P<height>[0-9]{1,18})(?:/|$)(?P<body>[^&#]*)"
)


def read(text: str, where: Span, models: Models) -> Contents:
    text, where = plain_address(text, where)
    query = _QUERY.search(text)
    if query is None:
        hint = "nothing is fetched; a link looks like https://puzz.link/p?nurikabe/3/3/g2m"
        if "?pzprv" in text:
            hint = "this one holds a saved game: export the puzzle's own URL from the site"
        raise InputError("this link holds no puzzle", where._replace(length=len(text)), hint)
    name = query["name"].lower()
    if query["variant"] is not None:
        message = f"this link is marked `v:{query['variant']}`, a variant with rules of its own"
        base = "".join(f" with `use {genre}`" for genre in claimants(name)[:1])
        hint = f"take that part out of the link, and write the rules in a model{base}"
        raise InputError(message, span_of(query, "variant", where), hint)
    return read_claimed(SITE, name, text, where, span_of(query, "name", where), models)


def _open(text: str, where: Span, block: LinkBlock) -> Opened:
    query = _QUERY.search(text)
    if query is None:
        raise InputError("this link holds no puzzle", where)
    height, width = int(query["height"]), int(query["width"])
    boxes = (2, 3) if width == 6 else (math.isqrt(width), math.isqrt(width))
    header = Header(query["name"], list(query["flags"] or ""), height, width, boxes)
    board = query["body"].rstrip("/")
    body = Body(board, span_of(query, "body", where), is_blank=board[:1] in ("", "/"))
    flags = span_of(query, "flags" if query["flags"] else "name", where)
    return Opened(header, body, flags, span_of(query, "width", where))


def _spell(block: LinkBlock, header: Header, body: str) -> str:
    parts = [header.name, "".join(header.flags), str(header.width), str(header.height)]
    # Chat programs take a last `.` for the end of the sentence.
    ending = "/" if re.search(r"[^\w/]$", body) else ""
    return f"https://puzz.link/p?{'/'.join(filter(None, parts))}/{body}{ending}"


# Links are posted with stray punctuation at their end, which the site passes over.
SITE = Site("puzz.link", "", _spell, _open, r"(\W+(\w\W*)?)?")
