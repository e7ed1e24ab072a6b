"""A model with steps, laid out over as many of them as a plan needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from pzlc.compiler.ground.checking import broken_rule
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, read_table, table_names
from pzlc.compiler.logic.comparisons import require_equal
from pzlc.compiler.logic.literals import Guard, Lit
from pzlc.compiler.logic.unknowns import Choice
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
        moving = [
            unit for unit in units if unit.looks_ahead or _timings(unit) & {"next", "between"}
        ]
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
        context.slots = context.slots[:]  # What is demanded later keeps the state that it was in.
        context.ready = {binding for binding in context.ready if not binding.needs_solution}
        return context

    def replay(self, states: Sequence[State]) -> tuple[list[Context], m.Unit | None]:
        """Each state of a plan as a solved context, and the first rule that the plan breaks."""
        contexts = []
        for step in range(len(states)):
            contexts.append(self.enter(self.instance.context({}), states, step))
            rules = self.always + (self.moves if step + 1 < len(states) else self.goal)
            if broken := broken_rule(self.instance, contexts[-1], self.start * (step == 0) + rules):
                return contexts, broken
        return contexts, None


class _Layout(Timeline):
    """A circuit in which to make states, and to demand rules of them."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.context = instance.context()
        self._is_possible = declare(instance, self.context)
        self._unknowns = instance.model.unknowns if self._is_possible else []
        tables = self.context.tables
        self._timeless = {
            each.name: tables[each.name] for each in self._unknowns if not each.timing
        }
        self._spare = {each.name: tables[each.name] for each in self._unknowns if each.timing}

    def _fresh(self, timing: str) -> State:
        self.context.circuit.begin("unknowns")
        return {
            each.name: self._spare.pop(each.name, {})
            or self.instance.fresh_table(each, self.context)
            for each in self._unknowns
            if each.timing == timing
        }

    def _demand(self, units: Sequence[m.Unit], states: Sequence[State], step: int) -> None:
        self.enter(self.context, states, step)
        for unit in units if self._is_possible else ():
            self.instance.demand(unit, self.context)

    @property
    def states(self) -> list[State]:
        raise NotImplementedError

    def tables(self) -> Iterator[tuple[int, m.Binding, Table]]:
        for step, state in enumerate(self.states):
            for unknown in self.instance.model.unknowns:
                if unknown.name in state:
                    yield step, unknown, state[unknown.name]

    def read(self, true: set[Lit]) -> list[State]:
        states: list[State] = [{} for _ in self.states]
        for step, unknown, table in self.tables():
            states[step][unknown.name] = read_table(table, is_truth(unknown), true)
        return states


class Excerpt(_Layout):
    """Just the first state of a plan, just its last, or any one step.

    `before` and `after` have a literal for each fact of a state that a move or the goal reads, in
    an order that all excerpts of a puzzle share. They are the same unless this is a step. A step
    is taken from a state that keeps the rules, and so demands them only of the state after it; a
    step `back` demands them of both.
    """

    def __init__(self, instance: Instance, part: Literal["start", "step", "back", "goal"]) -> None:
        super().__init__(instance)
        is_step = part in ("step", "back")
        states = self._states = [self._timeless | self._fresh("at") for _ in range(1 + is_step)]
        read = {each for unit in self.moves + self.goal for each in unit.needs}
        self._telling = [each for each in self._unknowns if each in read or not each.timing]
        self.before = [*self._literals(states[0])]
        self.after = [*self._literals(states[-1])]
        if is_step:
            states[0].update(self._fresh("between"))
        self._demand({"start": self.start, "goal": self.goal}.get(part, self.moves), states, 0)
        for state in states if part == "back" else states[-1:]:
            self._demand(self.always, [state], 0)

    @property
    def states(self) -> list[State]:
        return self._states

    def _literals(self, state: State) -> Iterator[Lit]:
        for unknown in self._telling:
            for entry in state.get(unknown.name, {}).values():
                if is_truth(unknown):
                    yield from (entry, -entry)
                elif type(entry) is Choice:
                    yield from entry.options.values()


class Unrolling(_Layout):
    """One circuit that holds the first states of a plan and its last, and grows in the middle.

    All that a solver learns about leaving the start or reaching the goal then stays true as the
    plan gets longer (Gocht and Balyo). `join` says that the two parts meet.
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._opening = [self._timeless | self._fresh("at")]
        self._ending = [self._timeless | self._fresh("at")]
        self._demand(self.start + self.always, self._opening, 0)
        self._demand(self.goal + self.always, self._ending, 0)

    @property
    def states(self) -> list[State]:
        return self._opening[:-1] + self._ending

    def extend(self) -> None:
        """Add a step to the shorter part."""
        state = self._timeless | self._fresh("at")
        if len(self._opening) <= len(self._ending):
            pair = [self._opening[-1], state]
            self._opening.append(state)
        else:
            pair = [state, self._ending[0]]
            self._ending.insert(0, state)
        pair[0].update(self._fresh("between"))
        self._demand(self.moves, pair, 0)
        self._demand(self.always, [state], 0)

    def join(self, guard: Guard = ()) -> None:
        circuit = self.context.circuit
        circuit.begin("unknowns")
        for unknown in self._unknowns:
            if unknown.timing == "at":
                here, there = self._opening[-1][unknown.name], self._ending[0][unknown.name]
                for place in list(here):
                    if is_truth(unknown):
                        circuit.require_same(here[place], there[place], guard)
                    else:
                        require_equal(circuit, here[place], there[place], guard)

    def named_literals(self) -> Iterator[tuple[str, Lit]]:
        for step, unknown, table in self.tables():
            yield from table_names(self.context, unknown, table, f"@{step}" * bool(unknown.timing))
