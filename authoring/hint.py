"""The next step of a solve, or all of them: each a forced value, with its reason in words."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Any

from pzlc.authoring.claims import Claim, Tokens, read_claims
from pzlc.authoring.grade import Grade, grade_solved
from pzlc.authoring.premises import Finding, Premises, RuleInstance
from pzlc.authoring.reasoning.reasoner import Reasoner
from pzlc.authoring.reasoning.sketch import Sketcher
from pzlc.authoring.reasoning.telling import Account, sentence
from pzlc.authoring.reasoning.tutor import Move, Tutor
from pzlc.authoring.verify import Fault, impossible
from pzlc.authoring.walkthrough import Illustrated, Step
from pzlc.compiler.board.marks import Label, label_of, point_of
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import read_solution
from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import Source
from pzlc.formats.pictures.scene import Scene
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

_OPENINGS = {
    "unique": "The puzzle has one solution.",
    "multiple": "The puzzle has several solutions, so the steps stop where they part.",
    "unsolvable": "The puzzle has no solution.",
}


@dataclass(frozen=True)
class Hint(Illustrated):
    """`finding` follows from `rules` and `known` alone.

    `text` says why in one sentence, and `details` are the sentences that lead up to it.
    """

    finding: Finding
    rules: tuple[RuleInstance, ...]
    known: tuple[Finding, ...]
    text: str = ""
    details: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "finding": str(self.finding),
            "text": self.text,
            "details": list(self.details),
            "rules": [rule.to_json() for rule in self.rules],
            "known": list(map(str, self.known)),
        }


@dataclass(frozen=True)
class Advice(Illustrated):
    """`status` is `unique`, `multiple`, `unsolvable`, or `mistaken` if there are `mistakes`.

    Only the whole solve of a puzzle with one solution has a `grade` and a `score`.
    """

    status: str
    hints: tuple[Hint, ...] = ()
    mistakes: tuple[Fault, ...] = ()
    grade: str | None = None
    score: float | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "hints": [hint.to_json() for hint in self.hints],
            "mistakes": [mistake.to_json() for mistake in self.mistakes],
            "grade": self.grade,
            "score": self.score,
        }


class Lesson:
    """A solve from a partial answer on. Its steps are worked out as they are asked for."""

    def __init__(
        self, instance: Instance, answer: Source | None, options: Options, title: str | None
    ) -> None:
        self._instance, self._title = instance, title
        self._tokens: Tokens = {}
        with collector_paused():
            self._reasoner = Reasoner(instance, options)
        with closing(open_engine(instance, options)) as engine:
            solutions = [states[0] for states in islice(engine.solutions(), 2)]
        self.status = ("unsolvable", "unique", "multiple")[len(solutions)]
        self.mistakes: list[Fault] = []
        self.hints: list[Hint] = []
        self.solved = solutions[0] if solutions else None
        self._written: list[int] = []
        if solutions and answer:
            with closing(Premises(instance, options)) as premises:
                self._read_back(premises, answer)

    def _read_back(self, premises: Premises, answer: Source) -> None:
        self._tokens, claims = read_claims(premises, answer, partial=True)
        self.mistakes = _mistakes(premises, claims)
        if self.mistakes:
            self.status, self.solved = "mistaken", None
            return
        claimed = [claim.literal for claim in claims]
        true = premises.solver.solve([*premises.instances, *claimed]) or set()
        solution = read_solution(self._instance.model, premises.context, true)
        self.solved, self._written = checked(self._instance, solution), premises.implied(claimed)

    def take_as_written(self, is_written: Callable[[Finding], bool]) -> None:
        """Start from those of the solution's findings that someone has made already."""
        if self.solved:
            premises = self._reasoner.premises
            holding = premises.holding(self.solved.tables)
            self._written = [each for each in holding if is_written(premises.findings[each])]

    @cached_property
    def _sketcher(self) -> Sketcher:
        return Sketcher(self._reasoner.premises, self.solved, self._title)

    def steps(self, together: bool = True) -> Generator[list[Hint], None, None]:
        """The hints that share a reason, or else one at a time. `hints` keeps them all."""
        if self.solved is None:
            return
        reasoner, findings = self._reasoner, self._reasoner.premises.findings
        givens = {findings[each] for each in reasoner.take_givens(self._written)}
        board = [findings[each] for each in reasoner.pad.known if each in reasoner.pad.steps]
        with closing(Tutor(reasoner, reasoner.premises.holding(self.solved.tables))) as tutor:
            for move in tutor.moves(together):
                found = [findings[literal] for literal in move.bases]
                board += found
                scene = partial(self._scene, board, len(board), givens, move.account, found)
                hints = self._hints(tutor, move, scene)
                self.hints += hints
                yield hints

    def _hints(self, tutor: Tutor, move: Move, scene: Callable[[], Scene]) -> list[Hint]:
        premises, account = self._reasoner.premises, move.account

        def text(literals: Sequence[int]) -> str:
            claim = account.claim or tutor.teller.statement(literals, account.crux + account.marked)
            return sentence(f"{claim}: {account.because}")

        step = Step(text([*move.bases]), tuple(account.details), scene)
        return [
            Hint(
                premises.findings[literal],
                tuple(premises.instances[rule] for rule in basis.rules),
                tuple(premises.findings[each] for each in basis.findings),
                text([literal]),
                step.details,
            )._showing(step)
            for literal, basis in move.bases.items()
        ]

    def _scene(
        self,
        board: Sequence[Finding],
        count: int,
        givens: set[Finding],
        account: Account,
        found: Sequence[Finding],
    ) -> Scene:
        scene = self._sketcher.board(board[:count], givens)
        return self._sketcher.explained(scene, account, [each.place for each in found])

    def opening(self) -> Scene:
        """The puzzle with the partial answer; where that has mistakes, as it was written."""
        if not self.mistakes:
            findings = self._reasoner.premises.findings
            return self._sketcher.board([findings[each] for each in self._written])
        scene = self._sketcher.blank
        taken = {mark.at for mark, _ in scene.marks() if isinstance(mark, Label)}
        labels = [label_of(point_of(cell), token) for cell, token in self._tokens.items()]
        scene = scene._replace(answer=tuple(each for each in labels if each.at not in taken))
        return scene.highlighted([cell for mistake in self.mistakes for cell in mistake.cells])

    def grade(self) -> Grade | None:
        if self.solved is None or self.status != "unique":
            return None
        return grade_solved(self._instance, self.solved.tables)

    def advice(self, grade: Grade | None = None, is_cut_short: bool = False) -> Advice:
        """What has been found so far. One step is drawn by itself, and more after the start."""
        words = [sentence(mistake.message) for mistake in self.mistakes]
        if not words:
            words = [f"The puzzle is {grade.grade}." if grade else _OPENINGS[self.status]]
            words += ["A limit was reached before the end of the solve."] * is_cut_short
        steps = [*{id(step): step for hint in self.hints for step in hint._steps}.values()]
        if len(steps) != 1:
            steps.insert(0, Step(words[0], tuple(words[1:]), self.opening))
        status = "unknown" if is_cut_short else self.status
        graded = (grade.grade, grade.score) if grade else (None, None)
        return Advice(status, tuple(self.hints), tuple(self.mistakes), *graded)._showing(*steps)


def advise(lesson: Lesson, whole: bool) -> Advice:
    with closing(lesson.steps(together=whole)) as steps:
        for _ in islice(steps, None if whole else 1):
            pass
    return lesson.advice(lesson.grade() if whole else None)


def _mistakes(premises: Premises, claims: Sequence[Claim]) -> list[Fault]:
    selectors = list(premises.instances)
    literals = list(dict.fromkeys(claim.literal for claim in claims))
    core = premises.core(selectors + literals)
    if core is None:
        return []
    wrong = {-literal for literal in premises.forced(selectors, [-each for each in literals])}
    if wrong:
        return [impossible(claim) for claim in claims if claim.literal in wrong]
    needed = set(premises.minimal(selectors, [each for each in core if each in set(literals)]))
    guilty = [claim for claim in claims if claim.literal in needed]
    message = f"no solution has all of these: {', '.join(claim.text for claim in guilty)}"
    return [Fault(message, (), tuple(cell for claim in guilty for cell in claim.cells))]
