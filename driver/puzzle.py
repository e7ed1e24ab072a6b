"""A puzzle, and the ways to solve it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pzlc.authoring.drawable import Drawable
from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import LimitError
from pzlc.dsl.limits import Deadline, Limits
from pzlc.formats.gridtext import write_grid
from pzlc.formats.text import clean_source
from pzlc.results import Result, Solution, Status
from pzlc.solvers.engine import Engine
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

if TYPE_CHECKING:
    from pzlc.authoring.explain import Explanation
    from pzlc.authoring.grade import Grade
    from pzlc.authoring.hint import Advice, Hint, Lesson
    from pzlc.authoring.prove import Proof
    from pzlc.authoring.verify import Fault
    from pzlc.formats.cnf import Cnf
    from pzlc.formats.pictures.scene import Scene


class Puzzle(Drawable):
    """A model's rules with one puzzle's data. Get one from `load`, `loads` or `Model.puzzle`."""

    def __init__(
        self, program: Program, data: Data, limits: Limits, title: str | None, seconds: float = 0
    ) -> None:
        self.title = title
        self.height, self.width = data.height, data.width
        self._program = program
        self._data = data
        self._limits = limits
        self._seconds_to_read = seconds

    def __repr__(self) -> str:
        return f"<Puzzle {self.title or 'without a title'}, {self.height} x {self.width}>"

    def _instance(self, options: Options | None = None) -> Instance:
        """The puzzle, with the clock started."""
        deadline = Deadline(options.timeout if options else None)
        return Instance(self._program, self._data, self._limits, deadline)

    @collector_paused()
    def solve(
        self,
        options: Options | None = None,
        *,
        unique: bool = False,
        limit: int | None = 1,
        detailed: bool = False,
        on_solution: Callable[[Solution], None] | None = None,
        on_progress: Callable[[int, int], None] | None = None,
        jobs: int = 1,
    ) -> Result:
        """Find up to `limit` solutions, or all of them for None.

        `unique` looks for a second one, so that the status is `unique` or `multiple`. `detailed`
        adds each rule's size, each stage's time and the solver's counters to the statistics.
        With an objective, `on_progress` hears the best value so far and the bound on it.
        Several `jobs` race unlike solvers and encodings, each in a process of its own.
        """
        start = time.perf_counter() - self._seconds_to_read
        wanted = max(limit, 2) if unique and limit is not None else limit
        solutions: list[Solution] = []
        engine: Engine | None = None
        reached = None
        stats: dict[str, Any] = {"variables": 0, "clauses": 0}
        try:
            instance = self._instance(options)
            if jobs > 1:
                from pzlc.parallel.race import Race

                engine = Race(instance, options or Options(), jobs, wanted, detailed)
            else:
                engine = open_engine(instance, options or Options(), wanted)
            engine.on_progress = on_progress or engine.on_progress
            for states in islice(engine.solutions(), wanted):
                solutions.append(Solution(instance, states, self.title))
                if on_solution:
                    on_solution(solutions[-1])
        except LimitError as error:
            reached = error
            if engine and engine.best and not solutions:
                solutions.append(Solution(engine.instance, engine.best, self.title))
                engine.notes.append("this is the best solution so far; there may be a better one")
                if on_solution:
                    on_solution(solutions[0])
        finally:
            if engine:
                stats = engine.stats(detailed)
                engine.close()
        if solutions:
            _ = solutions[0].answer  # Decoding it is part of the time.
        stats["seconds"] = round(time.perf_counter() - start, 6)
        if engine and detailed:
            stages = {"read": self._seconds_to_read, **engine.stages}
            stats["stages"] = {name: round(seconds, 6) for name, seconds in stages.items()}
        status = "unknown" if reached else _status(len(solutions), wanted)
        notes = tuple(engine.notes if engine else ())
        if status == "unsolvable":
            notes += self._reading_notes()
        return Result(status, tuple(solutions), stats, notes, reached)

    def solutions(self, options: Options | None = None) -> Iterator[Solution]:
        """Every solution, each found when asked for. Raises `LimitError` at a limit."""
        instance = self._instance(options)
        with closing(open_engine(instance, options or Options())) as engine:
            for states in engine.solutions():
                yield Solution(instance, states, self.title)

    def count(self, options: Options | None = None, *, up_to_symmetry: bool = False) -> int:
        """The number of solutions. Raises `LimitError` at a limit."""
        with closing(open_engine(self._instance(options), options or Options())) as engine:
            return engine.count_up_to_symmetry() if up_to_symmetry else engine.count()

    def cnf(self, options: Options | None = None, *, steps: int | None = None) -> Cnf:
        """A complete formula, whose models give exactly the solutions; for a plan, of `steps`."""
        from pzlc.formats.compiled import compile_instance

        return compile_instance(self._instance(options), options or Options(), steps)[0]

    def prove(self, options: Options | None = None, *, steps: int | None = None) -> Proof:
        """A proof that there is one solution or none; for a plan, of `steps` or else the fewest."""
        from pzlc.authoring.prove import prove

        return prove(self._instance(options), options or Options(), steps)

    def verify(self, answer: str, options: Options | None = None) -> list[Fault]:
        """What is wrong with an answer in grid text: nothing, if it keeps every rule."""
        from pzlc.authoring.verify import verify

        source = clean_source("<answer>", answer)
        return verify(self._instance(options), source, options or Options())[0]

    def explain(self, options: Options | None = None) -> Explanation:
        """A minimal conflict if there is no solution; otherwise what is fixed and what is open."""
        from pzlc.authoring.explain import explain

        return explain(self._instance(options), options or Options(), self.title)[0]

    def hint(
        self, partial: str | None = None, options: Options | None = None, *, whole: bool = False
    ) -> Advice:
        """The next step after a partial answer in grid text, or every step to the end."""
        from pzlc.authoring.hint import advise

        return advise(self._lesson(partial, options), whole)

    def hints(self, partial: str | None = None, options: Options | None = None) -> Iterator[Hint]:
        """Every step to the end, each found when asked for. Raises `LimitError` at a limit.

        There are none if the puzzle has no solution, or the partial answer a mistake.
        """
        for step in self._lesson(partial, options).steps():
            yield from step

    def _lesson(self, partial: str | None, options: Options | None) -> Lesson:
        from pzlc.authoring.hint import Lesson

        source = None if partial is None else clean_source("<answer>", partial)
        return Lesson(self._instance(options), source, options or Options(), self.title)

    def grade(self, options: Options | None = None) -> Grade:
        """How hard the puzzle is for a person, as a word and as a score."""
        from pzlc.authoring.grade import grade

        return grade(self._instance(options), options or Options())

    def text(self) -> str:
        """The puzzle as grid text, which `Model.puzzle` reads."""
        return write_grid(self._data, self._program.model.givens)

    def save(self, path: str | Path) -> None:
        """Write the unsolved puzzle as `.svg`, `.png` or `.pdf`, or as `.html` to solve it on."""
        if Path(path).suffix.lower() != ".html":
            return super().save(path)
        from pzlc.authoring.playable import page_html
        from pzlc.formats.output import write_whole

        return write_whole(path, page_html(self._instance(), self.title, Options())[0])

    def _reading_notes(self) -> tuple[str, ...]:
        """What to say if there is no solution: a size that was inferred may be the cause."""
        return (self._data.reading,) if self._data.reading else ()

    def _frames(self) -> list[Scene]:
        from pzlc.formats.pictures.compose import puzzle_scene

        return [puzzle_scene(self._instance(), self.title)]


def _status(found: int, wanted: int | None) -> Status:
    if found == 1:
        return "solved" if wanted == 1 else "unique"
    return "multiple" if found else "unsolvable"
