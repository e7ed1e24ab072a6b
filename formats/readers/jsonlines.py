"""JSON Lines: one object a line, with `problem` (grid text or a link) and perhaps `id`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.entry import Entry
from pzlc.formats.text import clean_source, line_span

_REMARK = re.compile(r"\s*(#|//|```|$)")


def read_json_lines(name: str, lines: Iterable[str]) -> Iterator[Entry]:
    written = ((number, line) for number, line in enumerate(lines, 1) if not _REMARK.match(line))
    for position, (number, line) in enumerate(written, 1):
        identity: str | int = position
        column = 1
        try:
            record = json.loads(line)
        except json.JSONDecodeError as error:
            fault, column = f"this line is not JSON: {error.msg}", error.pos + 1
            if line.strip() == "[":
                fault = "this is a JSON array, and a batch is JSON Lines: one object a line"
        except (ValueError, RecursionError):
            fault = "this line's JSON is too deep, or has too long a number"
        else:
            record = record if isinstance(record, dict) else {}
            if (named := record.get("id")) is not None:
                identity = named if type(named) in (str, int) else json.dumps(named)
            if isinstance(problem := record.get("problem"), str):
                yield Entry(identity, None, clean_source(f"{name}[{identity}]", problem))
                continue
            fault = 'this line needs a "problem" that holds the puzzle as text'
        place = line_span(name, number, line.rstrip("\n"), column)
        yield Entry(identity, None, None, error=InputError(fault, place))
