"""`pzlc check`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import closing

from pzlc.commands import SOLVED, flags, report
from pzlc.compiler.ground.grounding import declare
from pzlc.dsl.diagnostics import PzlcError, printable
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled_name
from pzlc.formats.entry import Entry
from pzlc.formats.links import is_game_id, is_link, read_link
from pzlc.formats.links.claims import blocks_of, declared_names
from pzlc.formats.readers import read_entries
from pzlc.loading import Model, load, load_model, names_a_model, read_entry
from pzlc.puzzle import Puzzle
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

EXAMPLES = """\
  pzlc check my-genre.pzl my-puzzle.pzl
  pzlc check sudoku puzzles.txt"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="a model or puzzle; grid text follows its model"
    )
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    limits, status, model = flags.limits_of(args), SOLVED, None
    for name in args.files:
        try:
            if not is_link(name) and names_a_model(name):
                model = None
                _check_model(name, limits)
                model = name
            else:
                _check_data(name, model, limits)
            print(f"{printable(name)}: ok")
        except PzlcError as error:
            status = max(status, report(error))
    return status


def _check_model(name: str, limits: Limits) -> None:
    model = load_model(name, limits=limits)
    checked = model._program.model
    blocks_of(model._program, checked.sources[-1])
    lacks_data = checked.givens and not checked.data
    if checked.data or (checked.board and not lacks_data):
        _evaluate(model.puzzle())
    else:
        model._size()


def _check_data(name: str, model_name: str | None, limits: Limits) -> None:
    model = load_model(model_name, limits=limits) if model_name else None
    empty = True
    if is_link(name):
        entries: Iterable[Entry] = [read_link(name, limits)]
    else:
        entries = read_entries(name, model.name if model else None, limits)
    for entry in entries:
        _evaluate(read_entry(model if _needs(entry, model) else None, entry, name, limits))
        empty = False
    if empty:
        load(model_name or name, name if model_name else None, limits=limits)


def _needs(entry: Entry, model: Model | None) -> bool:
    """Whether a puzzle goes with the model named before it, rather than telling its own."""
    if entry.address is None or model is None:
        return entry.genre is None
    claims = (not bundled_name(source) for source, _ in declared_names(model._program))
    return is_game_id(entry.address.text) or any(claims)


def _evaluate(puzzle: Puzzle) -> None:
    """Some faults, such as reading a clue that is not there, show only with the data."""
    instance = puzzle._instance()
    context = instance.context()
    if declare(instance, context):
        for rule in instance.model.rules:
            if rule.keyword != "generate":
                instance.demand(rule, context)
    if context.circuit.hazards and not instance.model.has_steps:
        with closing(CircuitSolver(context.circuit, Options())) as solver:
            solver.refuse_hazards()
