"""Whether pzlc, through its public interface, gives a model the interpreter's solutions."""

import re
from collections import Counter
from contextlib import suppress
from functools import cached_property
from random import Random
from typing import NamedTuple

import pzlc
from oracle.brute_force import plans, solve
from oracle.formulas import facts, models_of, spellings_of
from oracle.model import Model
from oracle.symmetry import count_up_to_symmetry
from oracle.values import Cell, plain
from pzlc.compiler.encodings import FAMILIES

_MOST_STEPS = 3
_SOLVERS = ["auto", "auto", "minisat", "glucose", "cdcl"]


class Disagreement(NamedTuple):
    """`kind` stays the same as a model shrinks."""

    kind: str
    detail: str


def _answer(model, solution):
    return tuple(plain(solution[name]) for name in model.answers)


def _options(random, complete=False):
    methods = {
        family: random.choice([name for name in names if name != "lazy" or not complete])
        for family, names in FAMILIES.items()
    }
    solver = "auto" if complete else random.choice(_SOLVERS)
    methods = methods if random.random() < 0.75 else {}
    return pzlc.Options(methods=methods, solver=solver, max_steps=_MOST_STEPS)


def _differences(found, expected):
    extra, missing = Counter(found) - Counter(expected), Counter(expected) - Counter(found)
    if not extra and not missing:
        return None
    example = f"such as {next(iter(extra))}" if extra else f"without {next(iter(missing))}"
    return f"{len(found)} solutions for {len(expected)}, {example}"


class _Trial:
    def __init__(self, text, seed):
        self.text, self.model, self.random = text, Model(text), Random(seed)
        if self.model.is_plan:
            verdicts = plans(self.model, _MOST_STEPS)
            self.verdict = next((each for each in verdicts if each.solutions), verdicts[0])
            self.steps = self.random.choice([0, 1, 1, 2])
            self.compiled = verdicts[self.steps]
        else:
            self.verdict = self.compiled = solve(self.model)
            self.steps = None
        self.expected = {_answer(self.model, each) for each in self.verdict.solutions}

    @cached_property
    def puzzle(self):
        return pzlc.loads(self.text)

    def solutions(self, puzzle, options):
        try:
            found = list(puzzle.solutions(options))
        except pzlc.LimitError:
            if self.model.is_plan and not self.expected:
                return None
            raise
        if self.verdict.must_refuse:
            return f"{len(found)} solutions, though an operation with no value is reached"
        if self.model.objective and {each.objective for each in found} - {self.verdict.best}:
            return f"the objective {found[0].objective} for {self.verdict.best}"
        return _differences([_answer(self.model, each) for each in found], self.expected)

    def count(self, puzzle, options):
        if self.model.is_plan or (found := puzzle.count(options)) == len(self.expected):
            return None
        return f"{found} for {len(self.expected)}"

    def symmetry(self, puzzle, options):
        if self.model.is_plan:
            return None
        expected = count_up_to_symmetry(self.model, self.verdict.solutions)
        if expected is None or (found := puzzle.count(options, up_to_symmetry=True)) == expected:
            return None
        return f"{found} for {expected}"

    def cnf(self, puzzle, options):
        found = list(models_of(puzzle.cnf(options, steps=self.steps), self.model.answers))
        names = spellings_of(self.text, self.model)
        expected = {frozenset(facts(self.model, each, names)) for each in self.compiled.solutions}
        return _differences(found, expected)

    def reuse(self, puzzle, options):
        """A model that has served other boards and other data is none the worse."""
        board, data = self.model.board, re.search('clue = """([^"]*)"""', self.text)
        rules = re.sub('board .*|clue = """[^"]*"""', "", self.text)
        model = pzlc.loads_model(f'{rules}given gap: cells -> "#"\nboard without gap == "#"')
        tokens = data[1].split() if data else []

        def puzzle_of(height, width, tokens, holes):
            places = [Cell(row + 1, column + 1) for row in range(height) for column in range(width)]
            marks = (tokens * 2)[: len(places)] + ["#" if c in holes else "-" for c in places]
            rows = [" ".join(marks[at : at + width]) for at in range(0, len(marks), width)]
            return model.puzzle("\n".join([f"{height} {width}", *rows]))

        size = board.height, board.width
        holes = {Cell(r + 1, c + 1) for r in range(size[0]) for c in range(size[1])} - {
            *board.cells
        }
        others = [
            (*size, tokens[::-1], holes),
            (*size, tokens, holes ^ {Cell(*size)}),
            (board.height + 1, board.width, tokens, holes),
        ]
        for other in self.random.sample(others, 3):
            with suppress(pzlc.InputError):
                puzzle_of(*other).solve(pzlc.Options(max_steps=1))
        return self.solutions(puzzle_of(*size, tokens, holes), options)


def disagreement(text, seed=0):
    """The first thing that pzlc gets wrong, under encodings and solvers picked by the seed."""
    trial = _Trial(text, seed)
    extra = trial.random.choice([trial.count, trial.symmetry, trial.reuse])
    for check in (trial.solutions, trial.cnf, extra):
        options = _options(trial.random, complete=check == trial.cnf)
        kind = check.__name__
        try:
            detail = check(trial.puzzle, options)
        except pzlc.InputError as error:
            # Some encodings say that they take only planar graphs.
            if trial.verdict.may_refuse or (options.methods and "planar" in error.message):
                continue
            kind, detail = f"refused: {error.message}", error.report()
        except Exception as error:
            kind, detail = f"{type(error).__name__} in {kind}", repr(error)
        if detail:
            steps = "" if trial.steps is None else f", {trial.steps} steps compiled"
            return Disagreement(kind, f"{detail}\n{options.solver}, {dict(options.methods)}{steps}")
    return None
