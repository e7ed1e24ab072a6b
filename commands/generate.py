"""`pzlc generate`."""

from __future__ import annotations

import json
import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pzlc.authoring.generate import SYMMETRIES
from pzlc.authoring.generator.wishes import grid_source
from pzlc.authoring.grade import GRADES
from pzlc.commands import OUR_BUG, SOLVED, booklet, flags
from pzlc.commands.display import remark
from pzlc.dsl.diagnostics import InputError, PzlcError
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import find_bundled
from pzlc.formats.gridtext import write_pzl
from pzlc.formats.output import is_picture, write_whole
from pzlc.loading import Model, load, load_model
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.parallel.journal import JsonLines
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc generate masyu
  pzlc generate sudoku --difficulty hard --symmetry rotational --seed 1
  pzlc generate nonogram --solution cat.png --size 20x20
  pzlc generate sudoku --draft mine.txt
  pzlc generate context --size 6x6 --count 100 --format json -o contexts.jsonl
  pzlc generate my-genre.pzl --size 8x8 --count 5 -o puzzles
  pzlc generate sudoku --size 6x6 -o puzzle.svg
  pzlc generate masyu --count 12 -o book.pdf"""
EVERYDAY = ("--seed",)
DRAWS = True


class _Order(NamedTuple):
    """What to make. `form` is a `--format`, or a picture's suffix."""

    model: Model
    options: Options
    size: tuple[int, int] | None
    seed: int
    wishes: dict[str, Any]
    draft: str | None
    form: str
    use: str


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9][0-9]{0,8})(?: *[xX×] *([1-9][0-9]{0,8}))?", text)
    if match is None:
        raise ArgumentTypeError(f"`{text}` is not a size such as 10x10")
    return int(match[1]), int(match[2] or match[1])


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a bundled name or a .pzl file")
    parser.add_argument(
        "--size", type=_size, metavar="RxC", help="rows x columns; default: the usual"
    )
    parser.add_argument("--count", type=flags.positive, default=1, metavar="N", help="default: 1")
    parser.add_argument("--difficulty", choices=list(GRADES), help="as `pzlc grade` tells it")
    parser.add_argument("--symmetry", choices=SYMMETRIES, help="of the clues' places")
    parser.add_argument("--pattern", type=Path, metavar="FILE", help="a grid with x for each clue")
    parser.add_argument("--solution", type=Path, metavar="FILE", help="an answer's grid, or a PNG")
    parser.add_argument(
        "--draft",
        nargs="?",
        const="",
        metavar="FILE",
        help="keep this puzzle's clues, or those in MODEL, and add as few as needed",
    )
    parser.add_argument("--density", type=flags.whole, metavar="PERCENT", help="of cells to shade")
    parser.add_argument("--format", choices=["pzl", "grid", "json"], help="default: pzl")
    parser.add_argument(
        "-o",
        "--output",
        metavar="PATH",
        help="a file, a picture (.svg, .png), a page to solve on (.html) or a booklet (.pdf);"
        " for several in pzl or grid format, a folder",
    )
    booklet.add_flags(parser)
    flags.add_jobs(parser)
    flags.add_shared(parser)


def _make(order: _Order, number: int, on_progress: Callable[[str], None] | None) -> str | bytes:
    # Each puzzle has a seed of its own, so that neither --jobs nor --resume changes it.
    seed = order.seed if number == 1 else f"{order.seed}-{number}"
    height, width = order.size or (None, None)
    draft = None if order.draft is None else order.model.puzzle(order.draft)
    puzzle = order.model.generate(
        height,
        width,
        order.options,
        seed=seed,
        draft=draft,
        on_progress=on_progress,
        **order.wishes,
    )
    if puzzle.changes:
        remark(f"for one solution, the answer had to change at {' '.join(puzzle.changes)}")
    if order.form == "pzl":
        return write_pzl(order.use, puzzle._data, order.model._program.model.givens)
    if order.form in ("grid", ".pdf"):
        return puzzle.text() + "\n"
    if order.form == "json":
        line = {"id": number, "problem": puzzle.text(), "solution": puzzle.solve().answer}
        return json.dumps({**line, "seed": order.seed}) + "\n"
    if order.form == ".html":
        from pzlc.authoring.playable import page_html

        return page_html(puzzle._instance(), puzzle.title, order.options)[0]
    from pzlc.formats.pictures.files import picture_bytes

    return picture_bytes(puzzle._frames(), order.form)


def _use(model: str, folder: Path) -> str:
    """How a puzzle saved in a folder names its model."""
    if find_bundled(model):
        return model.lower()
    path = Path(os.path.relpath(model, folder)).as_posix().removesuffix(".pzl")
    return path if re.fullmatch(r"[a-z]\w*(-[a-z]\w*)*", path) else f'"{path}"'


def _form(args: Namespace) -> str:
    suffix = Path(args.output or "").suffix.lower()
    if not is_picture(args.output):
        return args.format or {".json": "json", ".jsonl": "json", ".txt": "grid"}.get(suffix, "pzl")
    if args.format:
        raise InputError(f"{args.output} is a picture's name", hint="leave out --format")
    return suffix


def _earlier_number(seed: int, line: Any) -> int:
    if line["seed"] != seed:
        raise ValueError(line)
    return int(line["id"])


@contextmanager
def _destination(
    args: Namespace, form: str, seed: int, stem: str
) -> Iterator[tuple[Path, set[int], Callable[[int, Any], None]]]:
    """The folder that puzzles go to, those already there, and how to put one there."""
    path = Path(args.output or "")
    if args.output is None:
        gap = "" if form == "json" else "\n"
        yield path, set(), lambda n, text: print(gap * (n > 1) + text, end="", flush=True)
    elif form == "json":
        journal = JsonLines(path, args.resume)
        done = set(journal.objects(partial(_earlier_number, seed), "this seed"))
        with journal.writing() as write:
            yield path.parent, done, lambda number, text: write(text)
    elif args.count == 1 and not path.is_dir():
        yield path.parent, set(), lambda number, text: write_whole(path, text)
    else:
        if is_picture(args.output) and not path.is_dir():
            path, stem = path.parent, path.stem
        path.mkdir(parents=True, exist_ok=True)
        suffix = {"pzl": ".pzl", "grid": ".txt"}.get(form, form)

        def file_of(number: int) -> Path:
            return path / f"{stem}-{number:04}{suffix}"

        done = {n for n in range(1, args.count + 1) if args.resume and file_of(n).exists()}
        yield path, done, lambda number, text: write_whole(file_of(number), text)


@contextmanager
def _booklet(
    args: Namespace, model: Model
) -> Iterator[tuple[Path, set[int], Callable[[int, Any], None]]]:
    """A destination that keeps the puzzles for one booklet, which is written even if some fail."""
    if args.resume:
        hint = "generate into a folder with --resume, then `pzlc run FOLDER -o book.pdf`"
        raise InputError("a booklet cannot be resumed", hint=hint)
    texts: dict[int, str] = {}
    try:
        yield Path(args.output).parent, set(), texts.__setitem__
    except PzlcError:
        if texts:
            booklet.write([model.puzzle(texts[number]) for number in sorted(texts)], args)
        raise
    booklet.write([model.puzzle(texts[number]) for number in sorted(texts)], args)


def _wishes(args: Namespace, limits: Limits) -> dict[str, Any]:
    """A grid's file is read here, once, as a worker may be on another machine."""
    grids = {
        name: grid_source(getattr(args, name), name, args.size, limits)
        for name in ("pattern", "solution")
    }
    plain = {name: getattr(args, name) for name in ("symmetry", "density", "difficulty")}
    return plain | grids


def _draft(args: Namespace, model: Model, limits: Limits) -> str | None:
    if args.draft is None:
        return None
    if not args.draft:
        return model.puzzle().text()
    if args.draft.lower().endswith(".pzl"):
        puzzle = load(args.draft, limits=limits)
    else:
        puzzle = load(args.model, args.draft, limits=limits)
    if model.name and (genre := puzzle._program.model.names[:1]) not in ((), (model.name,)):
        raise InputError(f"{args.draft} is a {genre[0]} puzzle, not a {model.name}")
    return puzzle.text()


def _watched(order: _Order) -> str | bytes:
    """One puzzle, with a line on the terminal that says what is being done."""
    from rich.console import Console

    with Console(stderr=True).status("starting") as line:
        return _make(order, 1, line.update)


def run(args: Namespace) -> int:
    limits, options = flags.limits_of(args), flags.options_of(args)
    model = load_model(args.model, limits=limits)
    wishes, draft = _wishes(args, limits), _draft(args, model, limits)
    if args.resume and (args.output is None or args.seed is None):
        raise InputError("--resume needs the run's -o PATH and its --seed")
    form = _form(args)
    seed = int.from_bytes(os.urandom(4), "big") if args.seed is None else args.seed
    if args.seed is None:
        remark(f"--seed {seed} makes the same again")
    if booklet.is_wanted(args):
        destination = _booklet(args, model)
    else:
        destination = _destination(args, form, seed, model.name or "puzzle")
    status = SOLVED
    with destination as (folder, done, put):
        use = _use(args.model, folder)
        order = _Order(model, options, args.size, seed, wishes, draft, form, use)
        numbers = (number for number in range(1, args.count + 1) if number not in done)
        is_watched = args.count == 1 and not args.scheduler and sys.stderr.isatty()
        if is_watched and not done:
            put(1, _watched(order))
            return status
        work = partial(_numbered, order)
        texts = run_jobs(work, numbers, jobs=args.jobs, scheduler=args.scheduler, on_death=_lost)
        with closing(texts):
            for number, text, fault in with_progress(texts, args.count - len(done), "puzzles"):
                if fault:
                    remark(f"error: puzzle {number} is missing: {fault}")
                    status = OUR_BUG
                else:
                    put(number, text)
    return status


def _numbered(order: _Order, number: int) -> tuple[int, str | bytes, str]:
    return number, _make(order, number, None), ""


def _lost(number: int, cause: str) -> tuple[int, str | bytes, str]:
    return number, "", cause
