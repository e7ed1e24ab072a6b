"""Text formats that people try and that are not read, each refused by its name."""

from __future__ import annotations

import re

from pzlc.dsl.diagnostics import InputError, Source, Span

_AS_GRID = "type or export the puzzle as grid text"
# The start of a file, its name, and what to try. These can be nothing else.
_CERTAIN = (
    (r"\s*pzprv3", "a pzprv3 file", "open it on puzz.link, and give its link instead"),
    (r"(?s:\s*(ipuz\()?\s*\{.*ipuz\.org)", "an ipuz file", _AS_GRID),
    (r"\s*SAVEFILE:", "a saved game of Simon Tatham's puzzles", "give its game ID instead"),
    (r"(c.*\n|\n)*p +w?cnf ", "a DIMACS formula", "formulas are solved by `pzlc solve`"),
    (r"\s*<ACROSS PUZZLE", "an Across Lite crossword", None),
    (r"\s*(<[?!][^>]*>\s*)*<svg", "an SVG picture", _AS_GRID),
    (r"%!PS", "a PostScript document", _AS_GRID),
)
# These may hold links or one-line Sudoku, which are read.
_OTHERWISE = (
    (
        r"(?i:\s*(<\?xml[^>]*>\s*)?<(!doctype +html|html|table|head|body|meta)\b)",
        "an HTML page",
        _AS_GRID,
    ),
    (
        r'\s*(\{\s*"|\[\s*[\[{"])',
        "a JSON document",
        'JSON Lines are read: a line `{"problem": ...}` each',
    ),
    (r"\s*(%.*\n\s*)*\\(documentclass|begin)\b", "a LaTeX document", _AS_GRID),
    (r"(?i:\s*(\$.*\n\s*)*language +essence)", "an Essence file", _AS_GRID),
    (r"\s*(%.*\n\s*)*\w+ *= *([0-9]+ *;|\[|array[12]d)", "a MiniZinc data file", _AS_GRID),
    (
        r"\s*(#.*\n\s*)*use +[\w\"./-]+ *\n(?s:.*)= *\"\"\"",
        "a .pzl puzzle",
        "end its name in .pzl, and give it alone",
    ),
)
# Their text could pass for a titled grid.
_SUFFIXES = dict.fromkeys((".pbm", ".pgm", ".ppm", ".pnm"), "a Netpbm picture")
_HEAD = 4000


def foreign_format(source: Source, *, last_resort: bool = False) -> InputError | None:
    """The refusal for a text that starts as another format does.

    `last_resort`: no reader wants the text, so that a format that merely may be read is not.
    """
    if kind := _SUFFIXES.get(source.name[-4:].lower()):
        return InputError(f"this is {kind}, which is not read here", Span(source, 1), _AS_GRID)
    for start, kind, hint in _OTHERWISE if last_resort else _CERTAIN:
        if re.match(start, source.text[:_HEAD]):
            return InputError(f"this is {kind}, which is not read here", Span(source, 1), hint)
    return None
