"""How hard a puzzle is for a person: how long the next step takes to find, on average.

A solver is simulated, who takes any of the steps on offer. Where there are few among many open
places, each takes long to find (Pelánek's measure of dependency). Where there are none, the solver
has to suppose something and follow it to a contradiction, which costs far more.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from random import Random
from statistics import fmean
from typing import Any, Literal

from pzlc.authoring.reasoning.pad import TAKEN, Reason
from pzlc.authoring.reasoning.reasoner import Reasoner, concluded
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import Tables
from pzlc.dsl.collector import collector_paused
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

# Each grade, and the score below which it is given.
GRADES = {"easy": 3.0, "medium": 5.0, "hard": 7.0, "fiendish": math.inf}

# A value left when all others are ruled out is harder to see than one that a rule asks for.
_EASE_BY_ELIMINATION = 0.2
# A search by suppositions costs this many looks at the open places, over the ease of its finds.
_SEARCH = 6
_FOUND_AT_ONCE = 6
_GUESS = 400
# Solves are averaged until they have made so many steps and suppositions in all.
_WORK = 1500
_MOST_SOLVES = 24


@dataclass(frozen=True, slots=True)
class Grade:
    """Only a puzzle with one solution has a `grade` and a `score`.

    A solve has `steps` values to find. On the way it needs so many `suppositions` that lead to a
    contradiction, and `guesses` where no single supposition does.
    """

    status: Literal["unique", "multiple", "unsolvable"]
    grade: str | None = None
    score: float | None = None
    steps: int = 0
    suppositions: int = 0
    guesses: int = 0

    def to_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__}


def grade(instance: Instance, options: Options) -> Grade:
    with collector_paused():
        reasoner = Reasoner(instance, options)
    with closing(open_engine(instance, options)) as engine:
        solutions = list(islice(engine.solutions(), 2))
    if len(solutions) != 1:
        return Grade("multiple" if solutions else "unsolvable")
    return _graded(reasoner, solutions[0][0].tables)


def grade_solved(instance: Instance, solution: Tables) -> Grade:
    """The grade of a puzzle that is known to have this solution, and no other."""
    with collector_paused():
        return _graded(Reasoner(instance, Options()), solution)


def _graded(reasoner: Reasoner, solution: Tables) -> Grade:
    pad, true = reasoner.pad, reasoner.premises.holding(solution)
    reasoner.take_givens()
    entries, offers = len(pad.known), pad.offers
    steps = [literal for literal in true if literal in pad.steps and literal not in pad.known]
    wrong = sorted(set(reasoner.suppositions).difference(true))
    solves: list[_Solve] = []
    while sum(solve.work for solve in solves) < _WORK and len(solves) < _MOST_SOLVES:
        pad.rub_out(entries)
        pad.offers = {literal: [*reasons] for literal, reasons in offers.items()}
        solves.append(_Solve(reasoner, steps, wrong, Random(len(solves))))
    effort = fmean(solve.effort for solve in solves) / max(len(steps), 1)
    score = round(math.log2(1 + effort), 3)
    word = next(word for word, bound in GRADES.items() if score < bound)
    plainest = min(solves, key=lambda solve: (solve.guesses, solve.suppositions))
    return Grade("unique", word, score, len(steps), plainest.suppositions, plainest.guesses)


def _ease(reasons: Sequence[Reason]) -> float:
    return 1 if any(cause.rule for cause, _ in reasons) else _EASE_BY_ELIMINATION


class _Solve:
    """One solve from start to end. `effort` counts the looks at an open place that it takes."""

    def __init__(
        self, reasoner: Reasoner, steps: Sequence[int], wrong: Sequence[int], chance: Random
    ) -> None:
        self.effort, self.work, self.suppositions, self.guesses = 0.0, len(steps), 0, 0
        self._reasoner, self._chance, self._wrong = reasoner, chance, [*wrong]
        pad, left = reasoner.pad, set(steps)
        while left:
            while not pad.offers and pad.look_around():
                reasoner.check()
            if pad.offers:
                self.effort += len(left) / sum(map(_ease, pad.offers.values()))
                literal = chance.choice([*pad.offers])
                taken = [(literal, pad.offers[literal][0])]
            else:
                taken = self._search(len(left)) or self._guess(left)
            pad.take(taken)
            reasoner.check()
            left.difference_update(literal for literal, _ in taken)

    def _search(self, left: int) -> list[tuple[int, Reason]]:
        reasoner = self._reasoner
        self._chance.shuffle(self._wrong)
        for reach, (found, tried) in enumerate(reasoner.search(self._wrong, _FOUND_AT_ONCE)):
            self.work += tried
            if found:
                entries = [concluded(refutation) for refutation in found]
                sizes = [max(len(reasoner.basis(*entry).rules), 1) for entry in entries]
                self.effort += (
                    min(_SEARCH * (1 + reach / 2) / sum(size**-1.5 for size in sizes), _GUESS)
                    * left
                )
                self.suppositions += max(sizes) > 1
                return entries
        return []

    def _guess(self, left: set[int]) -> list[tuple[int, Reason]]:
        self.effort += _GUESS * len(left)
        self.guesses += 1
        return [(self._chance.choice(sorted(left)), TAKEN)]
