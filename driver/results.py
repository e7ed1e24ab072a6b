"""What solving gives back."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from pzlc.authoring.drawable import Drawable
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import objective_value
from pzlc.dsl.diagnostics import LimitError
from pzlc.dsl.limits import Deadline
from pzlc.formats.answers import answer_text, json_value, plain_value, states_of
from pzlc.solvers.engine import States

if TYPE_CHECKING:
    from pzlc.formats.pictures.scene import Scene

Status = Literal["solved", "unique", "multiple", "unsolvable", "unknown"]


class Solution(Drawable, Mapping[str, Any]):
    """The value of each `find` unknown, checked against the rules.

    An unknown over places is a dict, in which a cell is a (row, column) pair counted from 1, as in
    `solution["black"][3, 5]`. One that changes over steps is a list, with a value for each.
    """

    def __init__(self, instance: Instance, states: States, title: str | None) -> None:
        self._instance = instance
        self._states = states
        self._title = title
        self._unknowns = {unknown.name: unknown for unknown in instance.model.answers}

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._unknowns)

    def __len__(self) -> int:
        return len(self._unknowns)

    def __repr__(self) -> str:
        return f"Solution({self.answer!r})"

    @cached_property
    def _values(self) -> dict[str, Any]:
        return {
            name: [plain_value(unknown, state) for state in states_of(unknown, self._states)]
            if unknown.timing
            else plain_value(unknown, self._states[0])
            for name, unknown in self._unknowns.items()
        }

    def _untimed(self) -> tuple[Instance, States]:
        """A solution may be looked at long after the time for finding it has run out."""
        for state in self._states:
            state.circuit.deadline = state.meter.deadline = Deadline()
        return self._instance, self._states

    @cached_property
    def answer(self) -> str:
        """Grid text, or a plan's moves, as the model's `show` says."""
        return answer_text(*self._untimed())

    @cached_property
    def objective(self) -> int | None:
        """The number that the model minimizes or maximizes, if it has one."""
        instance, states = self._untimed()
        return objective_value(instance, states[0])

    def to_json(self) -> dict[str, Any]:
        return {
            name: [json_value(each, unknown, self._instance) for each in self[name]]
            if unknown.timing
            else json_value(self[name], unknown, self._instance)
            for name, unknown in self._unknowns.items()
        }

    def _frames(self) -> list[Scene]:
        from pzlc.formats.pictures.compose import solution_scenes

        return solution_scenes(*self._untimed(), self._title)


@dataclass(frozen=True, slots=True)
class Result:
    """With the status `unknown`, `limit` says what was reached; any solutions are still sound."""

    status: Status
    solutions: tuple[Solution, ...]
    stats: Mapping[str, Any]
    notes: tuple[str, ...] = ()
    limit: LimitError | None = None

    @property
    def answer(self) -> str | None:
        return self.solutions[0].answer if self.solutions else None

    @property
    def objective(self) -> int | None:
        """The best value; with the status `unknown`, the best that was found."""
        return self.solutions[0].objective if self.solutions else None

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "answer": self.answer,
            **({} if self.objective is None else {"objective": self.objective}),
            "solutions": [solution.to_json() for solution in self.solutions],
            "stats": dict(self.stats),
        }
