"""A model with steps, laid out over as many of them as a plan needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pzlc.compiler.context import Context, Table
from pzlc.compiler.instance import Instance, is_truth
from pzlc.compiler.tables import named_literals, read_table
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError

# Every unknown's table in one state; the last state has none for those between steps.
State = dict[str, Table]


def _timings(unit: m.Unit) -> set[str | None]:
    return {binding.timing for binding in unit.needs}


class Timeline:
    """A model's rules, sorted by when they hold."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        units = [unit for unit in instance.model.rules if unit.keyword != "generate"]
        moving = [unit for unit in units if _timings(unit) & {"next", "between"}]
        for unit in moving:
            if unit.keyword != "rule":
                hint = "only a `rule` can speak of `next` and of what lies between steps"
                raise InputError(f"`{unit.keyword}` is about one state", unit.span, hint)
        still = [unit for unit in instance.rules if unit not in moving]
        self.moves = moving
        self.always = [unit for unit in still if "at" in _timings(unit)]
        self.start = [unit for unit in still if unit not in self.always]
        self.start += [unit for unit in units if unit.keyword == "start"]
        self.goal = [unit for unit in units if unit.keyword == "goal"]

    def enter(self, context: Context, states: Sequence[State], step: int) -> Context:
        """Make a context read one state, and the state after it as `next`."""
        following = states[step + 1] if step + 1 < len(states) else {}
        context.tables = {
            **states[step],
            **{f"next({name})": following[name] for name in following},
        }
        context.ready = {binding for binding in context.ready if not binding.needs_solution}
        return context

    def replay(self, states: Sequence[State]) -> tuple[list[Context], m.Unit | None]:
        """Each state of a plan as a solved context, and the first rule that the plan breaks."""
        contexts = []
        for step in range(len(states)):
            contexts.append(self.enter(self.instance.context({}), states, step))
            rules = self.always + (self.moves if step + 1 < len(states) else self.goal)
            if broken := self.instance.broken_rule(contexts[-1], self.start * (step == 0) + rules):
                return contexts, broken
        return contexts, None


class Unrolling(Timeline):
    """One circuit, which starts with the first state and grows a step at a time."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.context = instance.context()
        self.is_possible = instance.declare(self.context)
        unknowns = instance.model.unknowns
        self._first_move = dict(self.context.tables)
        kept = [each.name for each in unknowns if each.timing != "between"]
        self.states: list[State] = [{n: t for n, t in self.context.tables.items() if n in kept}]
        self._demand(self.start + self.always, 0)

    def _demand(self, units: Sequence[m.Unit], step: int, guard: tuple[int, ...] = ()) -> None:
        self.enter(self.context, self.states, step)
        for unit in units if self.is_possible else ():
            self.instance.demand(unit, self.context, guard)

    def extend(self) -> None:
        self.context.circuit.begin("unknowns")
        before = self.states[-1]
        self.states.append(dict(before))
        for unknown in self.instance.model.unknowns if self.is_possible else ():
            name = unknown.name
            if unknown.timing == "between" and len(self.states) == 2:
                before[name] = self._first_move[name]
            elif unknown.timing:
                state = self.states[-1] if unknown.timing == "at" else before
                state[name] = self.instance.fresh_table(unknown, self.context)
        self._demand(self.moves, len(self.states) - 2)
        self._demand(self.always, len(self.states) - 1)

    def reach_goal(self, guard: tuple[int, ...] = ()) -> None:
        self._demand(self.goal, len(self.states) - 1, guard)

    def tables(self) -> Iterator[tuple[int, m.Binding, Table]]:
        for step, state in enumerate(self.states):
            for unknown in self.instance.model.unknowns:
                if unknown.name in state:
                    yield step, unknown, state[unknown.name]

    def read(self, true: set[int]) -> list[State]:
        states: list[State] = [{} for _ in self.states]
        for step, unknown, table in self.tables():
            states[step][unknown.name] = read_table(table, is_truth(unknown), true)
        return states

    def named_literals(self) -> Iterator[tuple[str, int]]:
        for step, unknown, table in self.tables():
            name = f"{unknown.name}@{step}" if unknown.timing else unknown.name
            yield from named_literals(name, table, is_truth(unknown))
