"""Brings a puzzle to a wanted grade, by putting back clues that were taken away."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from pzlc.authoring.generator.bench import Bench, Sketch
from pzlc.authoring.generator.solving import is_unique
from pzlc.authoring.grade import GRADES, grade_solved
from pzlc.dsl.diagnostics import InputError, did_you_mean

_WORDS = list(GRADES)


class Leveller:
    """`met` counts the grades that came out, to be told if the wanted one never does."""

    def __init__(self, bench: Bench, difficulty: str) -> None:
        if difficulty not in GRADES:
            hint = did_you_mean(difficulty, GRADES) or f"they are {', '.join(GRADES)}"
            raise InputError(f"there is no difficulty `{difficulty}`", hint=hint)
        self.bench, self.wanted = bench, _WORDS.index(difficulty)
        self.met = Counter[str]()

    def levelled(self, full: Sketch, prune: Callable[[Sketch], Sketch]) -> Sketch | None:
        """The pruned sketch, or else one between it and the full one, found by bisection."""
        bench = self.bench
        # Taking clues away makes no puzzle easier.
        if self.wanted == 0 and self._excess(full):
            return None
        excess = self._excess(pruned := prune(full))
        if excess is None or excess <= 0:
            return pruned if excess == 0 else None
        gone = [
            (role.name, bench.orbit(place))
            for role in bench.roles
            if role.holds_clues
            for place, token in full.values[role.name].items()
            if pruned.values[role.name].get(place) != token and place <= bench.twin(place)
        ]
        bench.random.shuffle(gone)
        low, high, found = 1, len(gone), None
        while low <= high:
            middle, trial = (low + high) // 2, full
            for name, orbit in gone[middle:]:
                table = {at: token for at, token in trial.values[name].items() if at not in orbit}
                left = {at: pruned.values[name][at] for at in orbit if at in pruned.values[name]}
                trial = trial.having(name, table | left)
            excess = self._excess(trial, check=True)
            if excess is None or excess > 0:
                low = middle + 1
            else:
                high, found = middle - 1, trial if excess == 0 else found
        return found

    def _excess(self, sketch: Sketch, check: bool = False) -> int | None:
        """By how many grades it is too hard. None if it turns out not to have just its solution."""
        bench = self.bench
        sketch, scene = bench.adapted(sketch)
        if check and not (
            bench.holds(scene, bench.reading(rules_only=True)) and is_unique(bench, sketch)
        ):
            return None
        word = grade_solved(bench.instance(sketch.values), sketch.solution).grade or ""
        self.met[word] += 1
        return _WORDS.index(word) - self.wanted

    def has_missed(self) -> bool:
        return bool(self.met) and not self.met[_WORDS[self.wanted]]

    def failure(self) -> InputError:
        size, word = "{} x {}".format(*self.bench.size), _WORDS[self.wanted]
        met = [each for each in _WORDS if self.met[each]]
        change = "larger" if _WORDS.index(met[-1]) < self.wanted else "smaller"
        message = f"no {word} puzzle of {size} came out, only {' and '.join(met)} ones"
        return InputError(message, hint=f"try a {change} --size, or a longer --timeout")
