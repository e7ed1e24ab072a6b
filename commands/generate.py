"""`pzlc generate`."""

from __future__ import annotations

import json
import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pzlc.authoring.generate import SYMMETRIES
from pzlc.commands import OUR_BUG, SOLVED, flags
from pzlc.commands.display import remark
from pzlc.dsl.diagnostics import InputError, Source
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import find_bundled
from pzlc.formats.gridtext import write_grid, write_pzl
from pzlc.formats.output import write_whole
from pzlc.loading import load_model, model_from_sources
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc generate sudoku --size 9x9 --symmetry rotational --seed 1
  pzlc generate context --size 6x6 --count 100 --format json -o contexts.jsonl
  pzlc generate my-genre.pzl --size 8x8 --count 5 -o puzzles"""


class _Job(NamedTuple):
    sources: tuple[Source, ...]
    limits: Limits
    options: Options
    size: tuple[int, int]
    seed: int
    symmetry: str
    density: int | None
    form: str
    use: str


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9][0-9]{0,8})(?: *[xX×] *([1-9][0-9]{0,8}))?", text)
    if match is None:
        raise ArgumentTypeError(f"`{text}` is not a size such as 10x10")
    return int(match[1]), int(match[2] or match[1])


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a bundled name or a .pzl file")
    parser.add_argument("--size", type=_size, metavar="RxC", help="rows x columns")
    parser.add_argument("--count", type=flags.positive, default=1, metavar="N")
    parser.add_argument(
        "--symmetry", choices=SYMMETRIES, default="none", help="of the clues' places"
    )
    parser.add_argument("--density", type=flags.whole, metavar="PERCENT", help="of cells to shade")
    parser.add_argument("--format", choices=["pzl", "grid", "json"], help="default: pzl")
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="a file; for several in pzl or grid format, a folder"
    )
    flags.add_jobs(parser)
    flags.add_shared(parser)


def _make(job: _Job, number: int) -> str:
    model = model_from_sources(job.sources, job.limits)
    # Each puzzle has a seed of its own, so that neither --jobs nor --resume changes it.
    seed = job.seed if number == 1 else f"{job.seed}-{number}"
    puzzle = model.generate(
        *job.size, job.options, seed=seed, symmetry=job.symmetry, density=job.density
    )
    data, givens = puzzle._data, model._program.model.givens
    if job.form == "pzl":
        return write_pzl(job.use, data, givens)
    if job.form == "grid":
        return write_grid(data, givens) + "\n"
    line = {"id": number, "problem": write_grid(data, givens), "solution": puzzle.solve().answer}
    return json.dumps({**line, "seed": job.seed}) + "\n"


def _use(model: str, folder: Path) -> str:
    """How a puzzle saved in a folder names its model."""
    if find_bundled(model):
        return model.lower()
    path = Path(os.path.relpath(model, folder)).as_posix().removesuffix(".pzl")
    return path if re.fullmatch(r"[a-z]\w*(-[a-z]\w*)*", path) else f'"{path}"'


def _finished_lines(path: Path, seed: int) -> set[int]:
    """The puzzles in a file of JSON Lines, which loses a last line that was cut short."""
    lines = path.read_bytes().split(b"\n")
    try:
        records = [json.loads(line) for line in lines[:-1]]
        done = {record["id"] for record in records if record["seed"] == seed}
    except (ValueError, KeyError, TypeError):
        records, done = [{}], set()
    if len(done) != len(records) or not b'{"id":'.startswith(lines[-1][:6]):
        raise InputError(
            f"{path} is not from this seed", hint="--resume continues the same command"
        )
    os.truncate(path, sum(len(line) + 1 for line in lines[:-1]))
    return done


def _append(path: Path, number: int, text: str) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def _destination(
    args: Namespace, form: str, seed: int, stem: str
) -> tuple[Path, set[int], Callable[[int, str], None]]:
    """The folder that puzzles go to, those already there, and how to put one there."""
    if args.output is None:
        return (
            Path(),
            set(),
            lambda n, text: print("\n" * (n > 1 and form != "json") + text, end="", flush=True),
        )
    path = Path(args.output)
    if form == "json":
        if not (args.resume and path.exists()):
            write_whole(path, "")
        return path.parent, _finished_lines(path, seed), partial(_append, path)
    if args.count == 1 and not path.is_dir():
        return path.parent, set(), lambda number, text: write_whole(path, text)
    path.mkdir(parents=True, exist_ok=True)

    def file_of(number: int) -> Path:
        return path / f"{stem}-{number:04}.{'pzl' if form == 'pzl' else 'txt'}"

    done = {n for n in range(1, args.count + 1) if args.resume and file_of(n).exists()}
    return path, done, lambda number, text: write_whole(file_of(number), text)


def run(args: Namespace) -> int:
    limits, options = flags.limits_of(args), flags.options_of(args)
    model = load_model(args.model, limits=limits)
    size = args.size or model._size()
    if size is None:
        raise InputError("the board's size is not given", hint="add --size 10x10")
    if args.resume and (args.output is None or args.seed is None):
        raise InputError("--resume needs the run's -o PATH and its --seed")
    seed = int.from_bytes(os.urandom(4), "big") if args.seed is None else args.seed
    if args.seed is None:
        remark(f"--seed {seed} makes the same again")
    suffix = Path(args.output or "").suffix.lower()
    form = args.format or {".json": "json", ".jsonl": "json", ".txt": "grid"}.get(suffix, "pzl")
    folder, done, put = _destination(args, form, seed, model.name or "puzzle")
    sources, use = model._program.model.sources, _use(args.model, folder)
    job = _Job(sources, limits, options, size, seed, args.symmetry, args.density, form, use)
    numbers = (number for number in range(1, args.count + 1) if number not in done)
    texts = run_jobs(
        partial(_numbered, job), numbers, jobs=args.jobs, scheduler=args.scheduler, on_death=_lost
    )
    status = SOLVED
    with closing(texts):
        for number, text, fault in with_progress(texts, args.count - len(done), "puzzles"):
            if fault:
                remark(f"error: puzzle {number} is missing: {fault}")
                status = OUR_BUG
            else:
                put(number, text)
    return status


def _numbered(job: _Job, number: int) -> tuple[int, str, str]:
    return number, _make(job, number), ""


def _lost(number: int, cause: str) -> tuple[int, str, str]:
    return number, "", cause
