"""From an address of any of variant Sudoku's sites to a checked puzzle. Nothing is ever fetched."""

from __future__ import annotations

import re
from pathlib import Path
from urllib.parse import unquote

from pzlc.compiler.front import program_of
from pzlc.compiler.ground.program import Program
from pzlc.dsl.diagnostics import InputError, PzlcError, Span
from pzlc.dsl.loader import bundled_name, families
from pzlc.formats.links.contents import Contents, Models
from pzlc.formats.variant_sudoku.listing import MODEL, Listing, bundled_files, file_of

_ISS = re.compile(r"Interactive-Sudoku-Solver[^?]*\?(?:[^#]*&)?q=([^&#]*)", re.IGNORECASE)
_PACKED = re.compile(r"(?:[?&]load=(?:fpuzzles)?|(?:/|puzzleid=)fpuz(?:zles)?)([^&?#]*)", re.I)
_INSTEAD = "paste its long f-puzzles link, or a SudokuPad link that goes on with `fpuzzles`"


def read(text: str, where: Span, models: Models) -> Contents:
    try:
        listing = _listing(text.strip().strip("<>"), models)
        return Contents(_program(listing, models), None, listing.title, tuple(listing.omissions))
    except PzlcError as error:
        error.span = error.span or where
        raise


def _listing(text: str, models: Models) -> Listing:
    from pzlc.formats.variant_sudoku import fpuzzles, iss, lzstring

    if text.startswith("{"):
        return fpuzzles.read_json(text)
    if re.match("https?%3A", text, re.IGNORECASE):  # it has been through a redirect
        text = unquote(text)
    if found := _ISS.search(text):
        return iss.read_constraints(unquote(found[1].replace("+", " ")))
    if found := _PACKED.search(text):
        # A `+` may have become a space on its way, while a line break is only a break.
        packed = re.sub(r"\s*\n\s*", "", unquote(unquote(found[1]))).replace(" ", "+")
        return fpuzzles.read_json(lzstring.decompress(packed, models.limits))
    if "interactive-sudoku-solver" in text.lower():
        raise InputError("this address holds no puzzle", hint="the puzzle follows `?q=`")
    if re.search(r"(/|puzzleid=)(scl|ctc|scf)[\w+/%=-]{60}", text):
        message = "this is SudokuPad's own format, which holds a drawing and no constraints"
        raise InputError(message, hint=_INSTEAD)
    raise InputError("this is a short link, whose puzzle only its site knows", hint=_INSTEAD)


def _program(listing: Listing, models: Models) -> Program:
    """The calls, after the bundled model or a model of the user's own that uses it."""
    files, use = bundled_files(listing.model), listing.model
    if named := models.named:
        last = named.model.sources[-1]
        uses = {bundled_name(source) for source in named.model.sources}
        if bundled_name(last) is None and listing.model in uses:
            files, use = named.files, f'"{Path(last.name).as_posix()}"'
        elif families().get(bundled_name(last) or "") != families()[MODEL]:
            hint = f"name no model, or one that says `use {listing.model}`"
            raise InputError(
                f"this link is a {listing.model} puzzle, and {last.name} is not", hint=hint
            )
    return program_of([*files, file_of(listing, "<link>", use)], models.limits)
