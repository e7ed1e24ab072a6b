"""`pzlc run`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from pzlc.commands import LIMIT, NO_SOLUTION, SEVERAL, SOLVED, booklet, flags, report
from pzlc.commands.display import remark, safe_lines, show_answer, show_scenes, show_stats, working
from pzlc.commands.progress import Progress
from pzlc.compiler.board.places import describe
from pzlc.dsl.diagnostics import InputError, LimitError, PzlcError
from pzlc.dsl.loader import find_bundled
from pzlc.formats.links import is_link
from pzlc.formats.output import is_picture, write_whole
from pzlc.formats.readers import read_entries
from pzlc.loading import load, load_model, names_a_model, read_entry
from pzlc.puzzle import Puzzle
from pzlc.results import Result, Solution
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc run examples/yajilin.pzl --unique
  pzlc run sudoku puzzle.txt --format grid
  pzlc run examples/context.pzl --connected doubletree --stats
  pzlc run examples/masyu.pzl -o masyu.svg
  pzlc run examples/masyu.pzl --unsolved -o masyu.html
  pzlc run sudoku puzzles.txt -o book.pdf --paper letter"""
DRAWS = True

_NAMED_DIFFERENCES = 12


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument("--unique", action="store_true", help="prove that there is one solution")
    parser.add_argument("--all", action="store_true", help="find every solution")
    parser.add_argument("--limit", type=flags.positive, metavar="N", help="find up to N solutions")
    parser.add_argument(
        "--unsolved",
        action="store_true",
        help="draw the puzzle alone; as .html, a page to solve it on",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write a picture (.svg, .png, .html), a booklet (.pdf), or else text",
    )
    booklet.add_flags(parser)
    parser.add_argument(
        "--jobs", type=flags.positive, default=1, metavar="N", help="race N solvers on the puzzle"
    )
    flags.add_format(parser)
    flags.add_shared(parser)


def failure_json(error: PzlcError) -> dict[str, Any]:
    stats = {"variables": 0, "clauses": 0, "seconds": 0.0}
    if isinstance(error, LimitError):
        return Result("unknown", (), stats).to_json()
    return {"status": "error", "answer": None, "solutions": [], "stats": stats, "error": str(error)}


def run(args: Namespace) -> int:
    try:
        return _run(args)
    except PzlcError as error:
        if args.format == "json":
            print(json.dumps(failure_json(error)))
        raise


def _run(args: Namespace) -> int:
    options = flags.options_of(args)
    suffix = Path(args.output or "").suffix.lower()
    if args.unsolved and (args.unique or args.all or args.limit):
        raise InputError("--unsolved only draws the puzzle", hint="solve it in a run of its own")
    if booklet.is_wanted(args):
        if args.all or args.limit or args.format:
            hint = "leave out --all, --limit and --format"
            raise InputError("a booklet has one answer for each puzzle", hint=hint)
        return booklet.write(_all_puzzles(args), args, not args.unsolved, args.unique)
    puzzle = flags.puzzle_of(args)
    to_picture = is_picture(args.output)
    to_text_file = bool(args.output) and not to_picture
    form = args.format or ({".json": "json"}.get(suffix, "grid") if to_text_file else "pretty")
    if args.unsolved:
        _draw_unsolved(puzzle, options, args.output)
        return SOLVED
    limit = args.limit or (None if args.all else 1)
    streams = limit != 1 and form != "json" and not to_text_file
    with Progress() as progress:
        result = puzzle.solve(
            options,
            unique=args.unique,
            limit=limit,
            detailed=args.stats,
            on_solution=partial(_show_one, form, progress) if streams else None,
            on_progress=progress,
            jobs=args.jobs,
        )
    if to_picture:
        (result.solutions[0] if result.solutions else puzzle).save(args.output)
    if to_text_file:
        write_whole(args.output, _text(puzzle, result, form))
    elif form == "pretty" and not (streams and result.solutions):
        _show_boards(puzzle, result)
    elif not streams:
        print(_text(puzzle, result, form), end="")
    return _conclude(result, args, limit, form)


def _all_puzzles(args: Namespace) -> list[Puzzle]:
    """Every puzzle of a file, or of a folder's .pzl files, unless --level picks one."""
    name, limits = args.data or args.puzzle, flags.limits_of(args)
    if not args.data and not args.level and not find_bundled(name) and Path(name).is_dir():
        return [load(file, limits=limits) for file in sorted(Path(name).glob("*.pzl"))]
    is_pzl = name.lower().endswith(".pzl") if args.data else names_a_model(name)
    if args.level or is_link(name) or is_pzl:
        return [flags.puzzle_of(args)]
    model = load_model(args.puzzle, limits=limits) if args.data else None
    entries = read_entries(name, model.name if model else None, limits)
    return [read_entry(model, entry, name, limits) for entry in entries]


def _draw_unsolved(puzzle: Puzzle, options: Options, output: str | None) -> None:
    if output and Path(output).suffix.lower() == ".html":
        from pzlc.authoring.playable import page_html

        with working("finding the answer for the page's check"):
            page, notes = page_html(puzzle._instance(), puzzle.title, options)
        write_whole(output, page)
        for note in notes:
            remark(f"note: {note}")
    elif output:
        puzzle.save(output)
    else:
        show_scenes(puzzle._frames())


def _text(puzzle: Puzzle, result: Result, form: str) -> str:
    if form == "json":
        return json.dumps(result.to_json()) + "\n"
    if form == "grid":
        return "\n".join(f"{safe_lines(solution.answer)}\n" for solution in result.solutions)
    return "\n".join(f"{each.draw()}\n" for each in result.solutions) or f"{puzzle.draw()}\n"


def _show_one(form: str, progress: Progress, solution: Solution) -> None:
    progress.clear()
    show_answer(solution, form)
    print(flush=True)


def _differences(first: Solution, second: Solution) -> list[tuple[str, Any]]:
    found: list[tuple[str, Any]] = []
    for name, value in first.items():
        if isinstance(value, dict):
            found += [(name, place) for place in value if value[place] != second[name][place]]
        elif value != second[name]:
            found.append((name, None))
    return found


def _show_boards(puzzle: Puzzle, result: Result) -> None:
    if not result.solutions:
        if result.limit is None or result.stats["clauses"]:
            show_scenes(puzzle._frames())
        return
    differing = _differences(*result.solutions) if len(result.solutions) == 2 else []
    places = [place for _, place in differing if place is not None]
    for solution in result.solutions:
        show_answer(solution, "pretty", places)


def _conclude(result: Result, args: Namespace, limit: int | None, form: str) -> int:
    for note in result.notes:
        remark(note)
    found = len(result.solutions)
    if args.stats and form != "json":
        show_stats(result.stats)
    if result.objective is not None and form != "json":
        remark(f"objective: {result.objective:,}")
    if result.limit is not None:
        if found:
            remark(f"{found:,} solution{'s' * (found > 1)} found; there may be more")
        report(result.limit)
        return LIMIT
    if not found:
        remark("no solution (`pzlc explain` shows the conflict)")
        return NO_SOLUTION
    if found > 1 and limit == 1:
        names = [
            name if place is None else f"{name}[{describe(place)}]"
            for name, place in _differences(*result.solutions)
        ]
        more = len(names) - _NAMED_DIFFERENCES
        listed = ", ".join(names[:_NAMED_DIFFERENCES]) + f" and {more:,} more" * (more > 0)
        remark(f"several solutions; these two differ at {listed}")
    elif form == "pretty":
        counted = f"{found:,} solutions" + "; there may be more" * (found == limit)
        verdict = {"solved": "solved", "unique": "unique solution"}.get(result.status, counted)
        remark(f"{verdict} ({result.stats['seconds']:.3f} s)")
    return SEVERAL if args.unique and found > 1 else SOLVED
