"""A comparison's runs as CSV: a line a run, written puzzle by puzzle, and read back to resume."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence

from pzlc.dsl.diagnostics import printable
from pzlc.experiments.comparison import FINISHED, MEASURES, UNFINISHED, Run
from pzlc.formats.readers import Entry

HEADER = (",".join(Run._fields) + "\n").encode()
_ACTIVE = ("=", "+", "-", "@", "'")


def _inert(text: str) -> str:
    """Text on one line, which a spreadsheet will not take for a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(_ACTIVE) else text


def csv_lines(runs: Iterable[Run]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_inert(cell) if isinstance(cell, str) else cell for cell in run] for run in runs
    )
    return text.getvalue()


def _parse(line: bytes) -> Run:
    cells = dict(zip(Run._fields, next(csv.reader([line.decode()])), strict=True))
    run = Run._make(
        (float(cell) if cell else None) if name in MEASURES else cell.removeprefix("'")
        for name, cell in cells.items()
    )
    if run.status not in FINISHED + UNFINISHED or not math.isfinite(run.amount(*MEASURES)):
        raise ValueError(line)
    return run


def read_runs(
    variants: Sequence[str], entries: Iterator[Entry], lines: Sequence[bytes]
) -> list[Run]:
    """The runs of the next entry, which is taken only if they are all there."""
    try:
        runs = [_parse(line) for line in lines]
    except csv.Error:
        raise ValueError(lines) from None
    if any(run.variant != printable(name) for run, name in zip(runs, variants)):
        raise ValueError(lines)
    if len(runs) == len(variants):
        entry = next(entries, None)
        if entry is None or any(run.id != printable(str(entry.id)) for run in runs):
            raise ValueError(lines)
    return runs
