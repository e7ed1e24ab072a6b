"""Several processes on one puzzle, each with its own solver and encodings. The quickest wins."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.compiler.front import program_of
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import objective_value, sign_of
from pzlc.compiler.ground.tables import Tables
from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError
from pzlc.dsl.limits import Deadline, Limits
from pzlc.dsl.syntax import File
from pzlc.parallel.workers import as_finished
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine


def _graphs_by(method: str) -> dict[str, str]:
    return dict.fromkeys(("connected", "loop", "path", "acyclic"), method)


# Who runs against the user's own options, in the order in which they join.
RIVALS: Sequence[tuple[str, Mapping[str, str]]] = (
    ("cadical153", {}),
    ("cadical300", {**_graphs_by("doubletree"), "amo": "sequential"}),
    ("glucose", {**_graphs_by("elimination"), "card": "totalizer"}),
    ("cadical153", {**_graphs_by("elimination"), "amo": "commander"}),
    ("maplechrono", {**_graphs_by("doubletree"), "card": "totalizer"}),
    ("cadical300", {"card": "totalizer"}),
    ("minisat", {"amo": "sequential"}),
)


class _Report(NamedTuple):
    """What a runner found and checked. A solution is the tables of its states."""

    solutions: list[list[Tables]]
    best: list[Tables] | None
    reached: LimitError | None
    stats: dict[str, Any]
    stages: dict[str, float]
    notes: list[str]


class _Course(NamedTuple):
    """The puzzle, in a form that can be sent to another process."""

    files: Sequence[File]
    data: Data
    limits: Limits
    deadline: Deadline
    wanted: int | None
    detailed: bool

    def run(self, options: Options) -> _Report:
        program = program_of(self.files, self.limits)
        instance = Instance(program, self.data, self.limits, self.deadline)
        found, reached = [], None
        with closing(open_engine(instance, options, self.wanted)) as engine:
            try:
                for states in islice(engine.solutions(), self.wanted):
                    found.append(_tables(states))
            except LimitError as error:
                reached = error
            best = _tables(engine.best) if engine.best else None
            stats = engine.stats(self.detailed)
            return _Report(found, best, reached, stats, engine.stages, engine.notes)


def _tables(states: States) -> list[Tables]:
    return [state.tables for state in states]


class Race(Engine):
    """Gives up to `wanted` solutions, all from one runner. `detailed` is as for `stats`."""

    def __init__(
        self, instance: Instance, options: Options, jobs: int, wanted: int | None, detailed: bool
    ) -> None:
        super().__init__(instance)
        if options.trace:
            raise InputError("--trace follows one search", hint="leave out --jobs")
        files, deadline = instance.program.files, instance.deadline
        self._course = _Course(files, instance.data, instance.limits, deadline, wanted, detailed)
        self._runners = [options] + [
            replace(options, solver=solver, methods=methods, heuristic=None, restarts=None)
            for solver, methods in RIVALS[: jobs - 1]
        ]
        self._stats: dict[str, Any] = {"variables": 0, "clauses": 0}

    def solutions(self) -> Iterator[States]:
        runner, report = self._winner()
        self._stats, self.stages = report.stats, report.stages
        self.notes += report.notes
        if self._course.detailed and not report.reached:
            flags = "".join(f" --{family} {method}" for family, method in runner.methods.items())
            self.notes.append(f"the race was won by --solver {runner.solver}{flags}")
        self.best = self._states(report.best) if report.best else None
        yield from map(self._states, report.solutions)
        if report.reached:
            raise report.reached

    def _winner(self) -> tuple[Options, _Report]:
        """The first to finish, or else the one that got furthest.

        A rival may be unfit for the puzzle, as `doubletree` is for a graph that is not planar. It
        just drops out, while an error under the user's own options ends the race.
        """
        stopped: list[tuple[Options, _Report]] = []
        failures: list[PzlcError] = []
        with closing(as_finished(self._course.run, self._runners)) as outcomes:
            for runner, outcome in outcomes:
                is_own = runner is self._runners[0]
                if isinstance(outcome, _Report):
                    if not outcome.reached:
                        return runner, outcome
                    stopped.insert(0 if is_own else len(stopped), (runner, outcome))
                elif is_own and isinstance(outcome, LimitError):
                    failures.append(outcome)
                elif is_own or isinstance(outcome, InternalError):
                    raise outcome
        if not stopped:
            raise failures[0]
        return max(stopped, key=lambda entry: self._progress(entry[1]))

    def _progress(self, report: _Report) -> tuple[int, ...]:
        objective = self.instance.model.objective
        if not (objective and report.best):
            return (len(report.solutions),)
        value = objective_value(self.instance, self._states(report.best)[0]) or 0
        return len(report.solutions), -sign_of(objective) * value

    def _states(self, solution: list[Tables]) -> States:
        contexts = [self.instance.context(tables) for tables in solution]
        for context in contexts:
            context.circuit.deadline = context.meter.deadline = Deadline()
        return contexts

    def stats(self, detailed: bool) -> dict[str, Any]:
        return self._stats
