"""A model's solutions, found by trying every assignment."""

from dataclasses import dataclass, field

from oracle.interpreter import Interpreter
from oracle.values import NoValue
from pzlc.dsl import syntax as s

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


@dataclass
class Verdict:
    """pzlc may refuse a model if some assignment reaches an operation that has no value.

    The assignment must keep the other rules, unless every one reaches it. A rule may hold several
    demands, so a refusal is insisted on only where the operation is in a rule of one comparison.
    """

    solutions: list = field(default_factory=list)
    may_refuse: bool = False
    must_refuse: bool = False
    best: int | None = None


class _Judge:
    def __init__(self, model):
        self.model, self.verdict = model, Verdict()
        self.is_always_stuck = True

    def rules(self, keyword):
        """Each with the `let`s that it needs, which are evaluated even where it would not ask."""
        found = []
        for section in self.model.sections:
            if section.keyword == keyword:
                lets = self.model.mentions(section.body) & self.model.lets.keys()
                found.append([*(s.Name(name, None) for name in lets), section.body])
        return found

    def keeps(self, rules, *states):
        interpreter, kept, stuck = Interpreter(self.model, states), True, []
        for rule in rules:
            try:
                kept &= [interpreter.value(node, {}, 0) for node in rule][-1]
            except NoValue:
                stuck.append(rule[-1])
        self.is_always_stuck &= bool(stuck)
        self.verdict.may_refuse |= bool(stuck) and (kept or self.model.is_plan)
        if kept and len(stuck) == 1 and _is_comparison(stuck[0]) and not self.model.is_plan:
            self.verdict.must_refuse = True
        return kept and not stuck


def _is_comparison(node):
    node = node.value if isinstance(node, s.Demand) else None
    return isinstance(node, s.Call) and node.name in _COMPARISONS


def solve(model):
    judge = _Judge(model)
    rules = judge.rules("rule")
    if model.objective:
        # As a rule, the objective only has to have a value.
        (aim,) = judge.rules(model.objective.keyword)
        rules.append([*aim, s.Name("true", None)])
    judge.verdict.solutions = [each for each in model.assignments() if judge.keeps(rules, each)]
    judge.verdict.may_refuse |= judge.is_always_stuck
    if model.objective and judge.verdict.solutions:
        _keep_the_best(model, judge.verdict)
    return judge.verdict


def _keep_the_best(model, verdict):
    keyword, body = model.objective.keyword, model.objective.body
    values = [Interpreter(model, [each]).value(body, {}, 0) for each in verdict.solutions]
    verdict.best = min(values) if keyword == "minimize" else max(values)
    verdict.solutions = [each for each, n in zip(verdict.solutions, values) if n == verdict.best]


def plans(model, most_steps):
    """A verdict for each number of steps. An unknown that changes has a list of values."""
    judge = _Judge(model)
    moving = {"next"} | {name for name, each in model.unknowns.items() if each.timing == "between"}
    between = [rule for rule in judge.rules("rule") if model.mentions(rule[-1]) & moving]
    within = [rule for rule in judge.rules("rule") if rule not in between]
    first, last = judge.rules("start"), judge.rules("goal")
    found = [[] for _ in range(most_steps + 1)]
    for fixed in model.assignments():
        states = [fixed | each for each in model.assignments("at")]
        valid = [state for state in states if judge.keeps(within, state)]
        starts = [state for state in states if judge.keeps(first, state)]
        goals = [state for state in states if judge.keeps(last, state)]
        moves = [
            (state, move, after)
            for state in states
            for move in model.assignments("between")
            for after in states
            if judge.keeps(between, state | move, after) and after in valid
        ]
        trails = [[state] for state in starts if state in valid]
        for steps, these in enumerate(found):
            if steps:
                trails = [
                    [*trail[:-1], state | move, after]
                    for trail in trails
                    for state, move, after in moves
                    if state == trail[-1]
                ]
            these += [_plan(model, trail) for trail in trails if trail[-1] in goals]
    return [Verdict(these, judge.verdict.may_refuse) for these in found]


def _plan(model, trail):
    return {
        name: [state[name] for state in trail if name in state] if each.timing else trail[0][name]
        for name, each in model.unknowns.items()
    }
