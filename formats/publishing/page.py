"""One self-contained page to solve a puzzle on."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape
from string import Template
from typing import Any

from pzlc.dsl.diagnostics import printable
from pzlc.formats.publishing.board import SCRIPT


def solving_page(title: str, rules: Sequence[str], board: Mapping[str, Any]) -> str:
    # With no `<` in it, no text can end the script that holds it.
    puzzle = json.dumps(board, separators=(",", ":")).replace("<", "\\u003c")
    return Template(SCRIPT.with_name("solving.html").read_text(encoding="utf-8")).substitute(
        title=escape(printable(title)),
        rules="\n".join(f'<p dir="auto">{escape(printable(line))}</p>' for line in rules),
        puzzle=puzzle,
        key=sha256(puzzle.encode()).hexdigest()[:16],
        script=SCRIPT.read_text(encoding="utf-8"),
    )
