"""From names, paths, links and text to models and puzzles."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

from pzlc.compiler.board.shapes import drawn_cells
from pzlc.compiler.front import program_of
from pzlc.compiler.ground.program import Program
from pzlc.dsl.diagnostics import InputError, Source
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import (
    bundled_name,
    find_bundled,
    is_hidden_by_file,
    load_files,
    no_such_model,
    parse_file,
)
from pzlc.formats.entry import Address
from pzlc.formats.gridtext import Block, read_blocks, read_grid, write_grid
from pzlc.formats.links import decode, is_link, read_link
from pzlc.formats.readers import Entry, read_entries, text_entries
from pzlc.formats.text import clean_source, read_source
from pzlc.puzzle import Puzzle
from pzlc.solvers.options import Options


class Model:
    """A genre's rules, parsed and checked once, to serve any number of puzzles.

    `name` is that of its `puzzle` line, or of the model that it uses; None if there is none.
    """

    def __init__(self, program: Program, limits: Limits) -> None:
        self._program = program
        self._limits = limits
        self.name = program.model.names[0] if program.model.names else None

    def __repr__(self) -> str:
        return f"<Model {self.name or 'without a name'}>"

    def __reduce__(self) -> tuple[object, ...]:
        """A model is pickled as its text, since a worker may be on another machine."""
        return model_from_sources, (self._program.model.sources, self._limits)

    def puzzle(self, text: str | None = None) -> Puzzle:
        """The puzzle in this text, or without one, the puzzle that the model's own file holds."""
        if text is None:
            return self._own_puzzle()
        self._limits.enforce("bytes", len(text))
        source = clean_source("<text>", text)
        return self._read(_pick(text_entries(source, self.name, self._limits), None, source.name))

    def puzzles(self, path: str | Path) -> Iterator[Puzzle]:
        """Each puzzle in a file."""
        return map(self._read, read_entries(path, self.name, self._limits))

    def generate(
        self,
        height: int | None = None,
        width: int | None = None,
        options: Options | None = None,
        *,
        seed: int | str = 0,
        symmetry: str | None = None,
        density: int | None = None,
        difficulty: str | None = None,
        pattern: str | Path | None = None,
        solution: str | Path | None = None,
        draft: Puzzle | None = None,
        on_progress: Callable[[str], None] | None = None,
    ) -> GeneratedPuzzle:
        """A new puzzle with one solution and no clue to spare. A seed always gives the same.

        Without a size it has the genre's usual one. `symmetry` is `none`, `rotational` or
        `mirror`, `density` the percentage to shade, and `difficulty` a grade. A `pattern` marks
        the clues' places and a `solution` is the answer to aim for: each is grid text, or the
        `Path` of such a file or of a PNG. A `draft` keeps its clues. `on_progress` hears of each
        step, in words.
        """
        from pzlc.authoring.generate import Generator
        from pzlc.authoring.generator.wishes import Wishes, grid_source

        sides = [side for side in (height, width) if side is not None]
        size = (sides[0], sides[-1]) if sides else self._size()
        if size and (min(size) < 1 or self._size() not in (None, size)):
            raise InputError(f"this model has no board of {size[0]} x {size[1]}")
        if draft and draft._data.values.keys() != {
            each.name for each in self._program.model.givens
        }:
            raise InputError("the draft is a puzzle of another model")
        wishes = Wishes(
            symmetry,
            density,
            difficulty,
            grid_source(pattern, "pattern", size, self._limits),
            grid_source(solution, "solution", size, self._limits),
            draft._data if draft else None,
            on_progress,
        )
        options = options or Options()
        made = Generator(self._program, size, self._limits, options, str(seed), wishes).generate()
        puzzle = GeneratedPuzzle(self._program, made.data, self._limits, self.name)
        puzzle.changes = tuple(map(str, made.changes))
        return puzzle

    def _size(self) -> tuple[int, int] | None:
        board = self._program.model.board
        if board is None:
            return None
        size = board.size or drawn_cells(board.drawing or "")[:2]
        if not all(size):
            raise InputError("this board has no cells", board.span)
        self._limits.enforce("cells", size[0] * size[1], board.span)
        return size

    def _own_puzzle(self) -> Puzzle:
        start, model = time.perf_counter(), self._program.model
        if not model.data and model.board is None:
            hint = "give a puzzle's file after it, or a line such as `board 4 x 4` in it"
            raise InputError("this is a model with no puzzle in it", model.span, hint)
        blocks = {name: Block(str(value), span) for name, (value, span) in model.data.items()}
        data = read_blocks(blocks, model.givens, self._limits, self._size(), model.span)
        return Puzzle(self._program, data, self._limits, self.name, time.perf_counter() - start)

    def _read(self, entry: Entry) -> Puzzle:
        if entry.error is not None:
            raise entry.error
        if entry.address is not None:
            return _linked_puzzle(self, entry.address, self._limits)
        assert entry.grid is not None
        start, model = time.perf_counter(), self._program.model
        if (
            entry.genre
            and self.name
            and find_bundled(self.name) not in (None, find_bundled(entry.genre))
        ):
            raise InputError(f"{entry.grid.name} is a {entry.genre} puzzle, not a {self.name}")
        data = read_grid(entry.grid, model.givens, self._limits, self._size())
        if entry.reading:
            data = replace(data, reading=entry.reading)
        title = entry.title or self.name
        return Puzzle(self._program, data, self._limits, title, time.perf_counter() - start)


class GeneratedPuzzle(Puzzle):
    """`changes` are the cells at which its answer differs from the solution that was asked for."""

    changes: tuple[str, ...] = ()


class LinkedPuzzle(Puzzle):
    """A puzzle from an address. `omissions` say what that held which no rule depends on."""

    omissions: tuple[str, ...] = ()


def _linked_puzzle(named: Model | None, address: Address, limits: Limits) -> Puzzle:
    from pzlc.formats.links.contents import Models

    def compile_source(source: Source) -> Program:
        return _pathless_model(source, limits)._program

    start = time.perf_counter()
    contents = decode(address, Models(named._program if named else None, compile_source, limits))
    model, data = Model(contents.program, limits), contents.data
    is_own = named and not bundled_name(named._program.model.sources[-1])
    if data is None:
        data = model._own_puzzle()._data
    elif named and is_own and named._program is not contents.program:
        # A model without a block of its own for the link takes the genre's grid text.
        grid = Source(f"<{model.name} link>", write_grid(data, contents.program.model.givens))
        model, data = named, named._read(Entry(1, model.name, grid))._data
    elif (size := model._size()) and size != (data.height, data.width):
        message = f"the model's board is {size[0]} x {size[1]}, and this size differs"
        raise InputError(message, address.where)
    title = contents.title or model.name
    puzzle = LinkedPuzzle(model._program, data, limits, title, time.perf_counter() - start)
    puzzle.omissions = contents.omissions
    return puzzle


def read_entry(model: Model | None, entry: Entry, name: str, limits: Limits) -> Puzzle:
    """A puzzle of the file `name`, by a model or else by the one that the entry tells."""
    if model is not None:
        return model._read(entry)
    if entry.error is not None:
        raise entry.error
    if entry.address is not None:
        return _linked_puzzle(None, entry.address, limits)
    if entry.genre is None:
        hint = f"name its model first, as in `pzlc run sudoku {name}`"
        raise InputError(f"{name} does not tell what kind of puzzle it is", hint=hint)
    return load_model(entry.genre, limits=limits)._read(entry)


def load_model(model: str | Path, *, limits: Limits | None = None) -> Model:
    """A bundled model by its name, or a `.pzl` file by its path."""
    limits, name = limits or Limits(), os.fspath(model)
    source = find_bundled(name) if isinstance(model, str) else None
    if source is not None and not is_hidden_by_file(name):
        return _pathless_model(source, limits)
    if name != "-" and not (os.path.isfile(name) or "." in name or os.sep in name):
        if not os.path.isfile(f"{name}.pzl"):
            raise no_such_model(name)
        name += ".pzl"
    return _model_of(read_source(name, limits), Path(name), limits)


@lru_cache(maxsize=64)
def _pathless_model(source: Source, limits: Limits) -> Model:
    return _model_of(source, None, limits)


def _model_of(source: Source, path: Path | None, limits: Limits) -> Model:
    files = load_files(source, path, lambda used: read_source(used, limits), limits)
    return Model(program_of(files, limits), limits)


@lru_cache(maxsize=8)
def model_from_sources(sources: tuple[Source, ...], limits: Limits) -> Model:
    """A model from the texts of all its files, as sent to a worker or kept in a compiled file."""
    return Model(program_of([parse_file(source, limits) for source in sources], limits), limits)


def loads_model(text: str, *, limits: Limits | None = None) -> Model:
    """A model from its text. Its `use` lines look in the current folder, then among ours."""
    limits = limits or Limits()
    limits.enforce("bytes", len(text))
    return _model_of(clean_source("<text>", text), Path("<text>"), limits)


def loads(text: str, *, limits: Limits | None = None) -> Puzzle:
    """A puzzle from the text of a `.pzl` file."""
    return loads_model(text, limits=limits).puzzle()


def load(
    source: str | Path,
    data: str | Path | None = None,
    *,
    level: int | None = None,
    limits: Limits | None = None,
) -> Puzzle:
    """A puzzle from a `.pzl` file, a model and a data file, or a link or file that tells its genre.

    `level` picks one from a file of several, counting from 1.
    """
    limits, name = limits or Limits(), os.fspath(source)
    if data is None and not is_link(name) and names_a_model(name):
        if level not in (None, 1):
            raise InputError(f"{name} holds one puzzle, so there is no level {level}")
        return load_model(source, limits=limits).puzzle()
    where = name if data is None else os.fspath(data)
    if data is not None and where.lower().endswith(".pzl"):
        hint = "give a .pzl puzzle alone, or a model first and then its data"
        raise InputError(f"{where} cannot be the data of `{name}`", hint=hint)
    model = None if data is None else load_model(source, limits=limits)
    if is_link(where):
        entry = read_link(where, limits)
    else:
        entry = _pick(read_entries(where, model.name if model else None, limits), level, where)
    return read_entry(model, entry, where, limits)


def names_a_model(name: str) -> bool:
    """Whether a lone argument is a model, rather than a puzzle in some other format."""
    is_bare = name != "-" and "." not in name and os.sep not in name and not os.path.isfile(name)
    return is_bare or name.lower().endswith(".pzl")


def _pick(entries: Iterator[Entry], level: int | None, name: str) -> Entry:
    if level is not None and level < 1:
        raise InputError("levels count from 1")
    first = list(islice(entries, level or 2))
    if not first:
        raise InputError(f"{name} holds no puzzle")
    if level is None and len(first) > 1:
        hint = "pick one with --level N, or solve them all with `pzlc batch`"
        raise InputError(f"{name} holds several puzzles", hint=hint)
    if level is not None and len(first) < level:
        raise InputError(f"{name} has no level {level}: its last is {len(first)}")
    return first[-1]
