"""A comparison's runs as CSV: a line a run, written puzzle by puzzle, and read back to resume."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from pzlc.dsl.diagnostics import InputError, printable
from pzlc.experiments.comparison import FINISHED, MEASURES, UNFINISHED, Run

HEADER = (",".join(Run._fields) + "\n").encode()
_ACTIVE = ("=", "+", "-", "@", "'")


def _inert(text: str) -> str:
    """Text on one line, which a spreadsheet will not take for a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(_ACTIVE) else text


def csv_lines(runs: Iterable[Run]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_inert(cell) if isinstance(cell, str) else cell for cell in run] for run in runs
    )
    return text.getvalue().encode()


def _parse(line: bytes) -> Run:
    cells = dict(zip(Run._fields, next(csv.reader([line.decode()])), strict=True))
    run = Run._make(
        (float(cell) if cell else None) if name in MEASURES else cell.removeprefix("'")
        for name, cell in cells.items()
    )
    if run.status not in FINISHED + UNFINISHED or not math.isfinite(run.amount(*MEASURES)):
        raise ValueError(line)
    return run


def earlier_runs(path: Path, variants: Sequence[str], ids: Iterator[str]) -> Iterator[list[Run]]:
    """The runs of each puzzle that the file has in full, taking its id from `ids`.

    What an interruption left of the next puzzle is then cut off the file.
    """
    foreign = InputError(
        f"{path} is not from these puzzles and variants",
        hint="--resume continues the output of the same command",
    )
    with path.open("r+b") as file:
        header = file.readline()
        if not HEADER.startswith(header):
            raise foreign
        kept = len(header) if header == HEADER else 0
        while lines := [line for line in islice(file, len(variants)) if line.endswith(b"\n")]:
            try:
                runs = [_parse(line) for line in lines]
            except (ValueError, csv.Error):
                raise foreign from None
            if any(run.variant != printable(name) for run, name in zip(runs, variants)):
                raise foreign
            if len(runs) < len(variants):
                break
            expected = next(ids, None)
            if expected is None or any(run.id != printable(expected) for run in runs):
                raise foreign
            kept += sum(map(len, lines))
            yield runs
        file.truncate(kept)
