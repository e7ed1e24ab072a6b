"""puzz.link and pzv.jp addresses: `p?genre/[v:variant/][flags/]columns/rows/board`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from pzlc.dsl.diagnostics import InputError, PzlcError, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry, grid_source
from pzlc.formats.links.codes import Body
from pzlc.formats.links.genres import GENRES, Genre, Grid
from pzlc.formats.text import line_span

_MODEL_OF = {name: model for model, genre in GENRES.items() for name in genre.names.split()}
_QUERY = re.compile(
    r"\?(?:\w+=\w*&)*(?:m\+)?(?P<name>[\w.-]+?)(?:_edit|_play|_test)?/"
    r"(?:v:(?P<variant>[^/]*)/)?(?:(?P<flags>[^/0-9][^/]*)/)?"
    r"(?P<width>[0-9]{1,18})/(?P<height>[0-9]{1,18})(?:/|$)(?P<body>[^&#]*)"
)
_ADDRESS = re.compile(r"""(?:https?(?:://|%3A)|puzz\.link/|pzv\.jp/)[^\s,;"'<>()\[\]]*""", re.I)


def decode_link(url: str, limits: Limits, where: Span | None = None) -> Entry:
    """The puzzle in an address, which stands at `where` in some file or else by itself."""
    limits.enforce("bytes", len(url))
    plain = "".join(_unescaped(url).split()).strip("<>")
    if where is None or plain != url:
        name, line = (where.source.name, where.line) if where else ("<link>", 1)
        where = line_span(name, line, plain)
    origin = where

    def span(part: str) -> Span:
        assert query
        return origin._replace(column=origin.column + query.start(part), length=len(query[part]))

    query = _QUERY.search(plain)
    if query is None:
        hint = "nothing is fetched; a link looks like https://puzz.link/p?nurikabe/3/3/g2m"
        if "?pzprv" in plain:
            hint = "this one holds a saved game: export the puzzle's own URL from the site"
        raise InputError("this link holds no puzzle", where._replace(length=len(plain)), hint)
    model = _MODEL_OF.get(name := query["name"].lower())
    if model is None:
        message = f"`{name}` is not a genre that pzlc reads from links"
        raise InputError(message, span("name"), did_you_mean(name, _MODEL_OF))
    genre = GENRES[model]
    if query["variant"] is not None:
        message = f"this link is marked `v:{query['variant']}`, a variant with rules of its own"
        hint = f"take that part out of the link, and write the rules in a model with `use {model}`"
        raise InputError(message, span("variant"), hint)
    for flag in query["flags"] or "":
        if meaning := genre.flags.get(flag, "unknown to pzlc"):
            raise InputError(f"the link's flag `{flag}` is not supported: {meaning}", span("flags"))
    height, width = int(query["height"]), int(query["width"])
    if not height or not width:
        raise InputError("a board needs at least one row and one column", span("width"))
    limits.enforce("cells", height * width, span("width"))
    grid = _board(genre, Body(query["body"].rstrip("/"), span("body")), height, width)
    header = grid.height, grid.width, *grid.parameters
    return Entry(1, model, grid_source(f"<{model} link>", header, grid.lines))


def encode_link(model: str | None, text: str) -> str:
    """The address of a bundled genre's puzzle, from its grid text as `write_grid` gives it."""
    if model not in GENRES:
        raise InputError(f"puzz.link has no genre for {f'`{model}`' if model else 'this model'}")
    header, *lines = map(str.split, text.split("\n"))
    body = GENRES[model].layout.write(Grid(int(header[0]), int(header[1]), header[2:], lines))
    # Chat programs take a last `.` for the end of the sentence.
    ending = "" if body[-1].isalnum() or body[-1] == "/" else "/"
    return f"https://puzz.link/p?{GENRES[model].names.split()[0]}/{body}{ending}"


def read_link_list(name: str, lines: Iterable[str], limits: Limits) -> Iterator[Entry]:
    """The first puzzle's link on each line. Headings, comments and other fields are passed over."""
    position = 0
    for number, line in enumerate(lines, 1):
        found = [] if line.lstrip().startswith("#") else list(_ADDRESS.finditer(line))
        if found:
            position += 1
            link = next((each for each in found if _QUERY.search(_unescaped(each[0]))), found[0])
            try:
                where = line_span(name, number, line.rstrip("\n"), link.start() + 1)
                entry = decode_link(link[0], limits, where)
            except PzlcError as error:
                entry = Entry(position, None, None, error=error)
            yield entry._replace(id=position)


def _unescaped(url: str) -> str:
    if "%" not in url:
        return url
    from urllib.parse import unquote

    return unquote(unquote(url))  # a link passed through a redirect is escaped twice


def _board(genre: Genre, body: Body, height: int, width: int) -> Grid:
    grid = genre.layout.read(body, height, width)
    # Links are posted with stray punctuation at their end, which the site passes over.
    if not re.fullmatch(r"(\W+(\w\W*)?)?", body.rest()):
        raise body.fault("the link goes on after its board is full", "is its size right?")
    return grid
